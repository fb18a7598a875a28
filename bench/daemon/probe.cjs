/** Preloaded into measured processes: tells the peak memory at exit, and the live heap on request. */
process.on("exit", () => process.env.REPORT_PEAK && console.error(process.resourceUsage().maxRSS));
if (process.send) {
  process.on("message", () => {
    globalThis.gc();
    process.send(process.memoryUsage().heapUsed);
  });
  process.channel.unref();
}
