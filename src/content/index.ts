export type { ContentClient, Operation, QueryOptions, Row, Selection } from "./client.js";
export { connectContent } from "./connect.js";
export { ContentProvider } from "./provider.js";
export { ContentResolver } from "./resolver.js";
export { serveContent } from "./serve.js";
