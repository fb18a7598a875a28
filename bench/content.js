/** A call to a worker against a bare round trip, and notifyChange among unrelated observers. */
import { isMainThread, MessageChannel, Worker, workerData } from "node:worker_threads";
import {
  ContentProvider,
  ContentResolver,
  connectContent,
  serveContent,
} from "../dist/content/index.js";
import { Uri } from "../dist/runtime/index.js";

const note = Uri.parse("content://notes/notes/7");
const rows = () => [{ id: 7, title: "Milk", body: "Two bottles" }];

function createResolver() {
  const resolver = new ContentResolver();
  resolver.register("notes", Object.assign(new ContentProvider(), { query: rows }), {
    readPermission: "read",
  });
  return resolver;
}

async function compareCalls({ interleave, report }) {
  const CALLS = 200;
  const [content, bare] = [new MessageChannel(), new MessageChannel()];
  const ports = [content.port2, bare.port2];
  const worker = new Worker(import.meta.filename, { workerData: ports, transferList: ports });
  const client = connectContent(content.port1);
  let onAnswer = () => {};
  bare.port1.addEventListener("message", ({ data }) => onAnswer(data));
  const roundTrip = () =>
    new Promise((resolve) => {
      onAnswer = resolve;
      bare.port1.postMessage(note.href);
    });
  const repeat = (call) => async () => {
    for (let done = 0; done < CALLS; done++)
      if ((await call())[0].id !== 7) throw new Error("The answer is wrong.");
  };
  const times = await interleave(
    { ours: repeat(() => client.query(note)), bare: repeat(roundTrip) },
    101,
    30,
  );
  const each = (ms) => `${((ms * 1000) / CALLS).toFixed(1)} us`;
  report(
    "query over a port / bare postMessage round trip",
    times.ours / times.bare,
    { atMost: 2 },
    `${each(times.ours)} / ${each(times.bare)}`,
  );
  await worker.terminate();
}

async function compareNotifications({ interleave, report }) {
  const CHANGES = 2000;
  async function among(count) {
    const resolver = createResolver();
    let heard = 0;
    await resolver.registerContentObserver(note, false, () => heard++);
    for (let id = 100; id < 100 + count; id++)
      await resolver.registerContentObserver(
        Uri.parse(`content://notes/notes/${id}`),
        true,
        () => heard--,
      );
    return () => {
      heard = 0;
      for (let done = 0; done < CHANGES; done++) resolver.notifyChange(note);
      if (heard !== CHANGES) throw new Error("The wrong observers were told.");
    };
  }
  const { many, few } = await interleave(
    { many: await among(10_000), few: await among(10) },
    101,
    20,
  );
  const each = (ms) => `${((ms * 1e6) / CHANGES).toFixed(0)} ns`;
  report(
    "notifyChange among 10,000 observers / 10",
    many / few,
    { atMost: 1.25 },
    `${each(many)} / ${each(few)}`,
  );
}

if (isMainThread) {
  const support = await import("./support.js");
  await compareCalls(support);
  await compareNotifications(support);
} else {
  const [content, bare] = workerData;
  serveContent(createResolver(), content, { permissions: ["read"] });
  bare.addEventListener("message", () => bare.postMessage(rows()));
}
