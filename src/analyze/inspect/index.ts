/** What an editor can ask about a source. Importing this loads the compiler. */
export { cursorAt } from "./cursor.js";
export { renamingAt } from "./rename.js";
export { definitionsAt, spotAt } from "./spots.js";
