/** Breaks a line of code that is too long, as a formatter would: at its brackets, an item on each line. */

export const WIDTH = 100;

/** Strings and comments, which stay whole; an arrow and an "and"; and what opens, closes or separates. */
const TOKEN =
  /"(?:[^"\\]|\\.)*"|`(?:[^`\\]|\\.)*`|\/\*.*?\*\/|=>|&&|(?<=[\p{ID_Continue}$])<|[()[\]{}>,;]/gu;

interface Group {
  /** Where its brackets stand, and its commas or semicolons. */
  open: number;
  close: number;
  separators: number[];
}

/** The outermost pairs of brackets that close on the line, and where its outermost arrow and its outermost `&&`s end. */
function scan(line: string): { groups: Group[]; arrowEnd: number; ands: number[] } {
  const groups: Group[] = [];
  const opened: Group[] = [];
  const ands: number[] = [];
  let arrowEnd = 0;
  for (let match = TOKEN.exec(line); match; match = TOKEN.exec(line)) {
    const { 0: token, index } = match;
    if (token === "=>" && opened.length === 0) arrowEnd = index + 2;
    if (token === "&&" && opened.length === 0) ands.push(index + 2);
    if (token.length > 1) continue;
    if ("([{<".includes(token)) opened.push({ open: index, close: 0, separators: [] });
    else if (",;".includes(token)) opened.at(-1)?.separators.push(index);
    else if (token !== ">" || line[opened.at(-1)?.open ?? -1] === "<") {
      const group = opened.pop();
      if (group) group.close = index;
      if (group && opened.length === 0) groups.push(group);
    }
  }
  return { groups, arrowEnd, ands };
}

/** A list takes a comma after its last item, which an index or a parenthesis does not. */
function isList(line: string, { open, close, separators }: Group): boolean {
  if (close === open + 1) return false;
  const follows = /[^\s([{<]/.test(line[open - 1] ?? " ");
  if (line[open] === "[") return !follows;
  if (line[open] === "<") return separators.length > 0;
  return line[open] === "{" || follows || line.startsWith(" =>", close + 1);
}

function breakGroup(
  line: string,
  indentation: string,
  { open, close, separators }: Group,
): string[] {
  const inside = line.slice(open + 1, close);
  // A lone object or array stays with the call that it is given to.
  const [sole] = separators.length === 0 && /^[[{]/.test(inside) ? scan(inside).groups : [];
  if (sole?.close === inside.length - 1 && isList(inside, sole)) {
    const moved = (at: number) => at + open + 1;
    return breakGroup(line, indentation, {
      open: open + 1,
      close: close - 1,
      separators: sole.separators.map(moved),
    });
  }
  const mark = line[separators[0] ?? -1] ?? ",";
  const items = [open, ...separators].map((from, nth) =>
    line.slice(from + 1, separators[nth] ?? close).trim(),
  );
  const isBare = (item: string, nth: number) =>
    nth === items.length - 1 && (line[open] === "<" || item.startsWith("..."));
  return [
    ...wrap(line.slice(0, open + 1)),
    ...items.flatMap((item, nth) =>
      wrap(`${indentation}  ${item}${isBare(item, nth) ? "" : mark}`),
    ),
    ...wrap(indentation + line.slice(close)),
  ];
}

function wrap(line: string): string[] {
  if (line.length <= WIDTH) return [line];
  const indentation = /^ */.exec(line)?.[0] ?? "";
  if (/^(?:\/\/|\/\*\*|\*)/.test(line.slice(indentation.length))) return [line];
  const { groups, arrowEnd, ands } = scan(line);
  const body = line.slice(arrowEnd).trim();
  if (arrowEnd > 0 && body.length > 1)
    return [...wrap(line.slice(0, arrowEnd)), ...wrap(`${indentation}  ${body}`)];
  if (ands.length > 0)
    return [0, ...ands].flatMap((from, nth) =>
      wrap(indentation + line.slice(from, ands[nth]).trim()),
    );
  const lists = groups.filter((group) => isList(line, group));
  // The last list that leaves a first line short enough, unless it is a trifle; or else the longest.
  const size = ({ open, close }: Group) => close - open;
  const longest = lists.reduce<Group | undefined>(
    (best, group) => (best && size(best) >= size(group) ? best : group),
    undefined,
  );
  const chosen =
    lists.findLast((group) => group.open < WIDTH && longest && size(group) * 2 > size(longest)) ??
    longest;
  const assignment = line.indexOf(" = ") + 2;
  if (
    chosen &&
    chosen.open >= WIDTH &&
    assignment > 1 &&
    assignment < chosen.open &&
    !line.slice(0, assignment).includes('"')
  )
    return [line.slice(0, assignment), ...wrap(`${indentation} ${line.slice(assignment)}`)];
  return chosen ? breakGroup(line, indentation, chosen) : [line];
}

/** Lines as one text, with the long ones broken. */
export function textOf(lines: readonly string[]): string {
  return lines.map((line) => (line.length > WIDTH ? wrap(line).join("\n") : line)).join("\n");
}
