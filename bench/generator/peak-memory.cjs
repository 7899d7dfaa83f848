// Preloaded into a measured process, to report its peak resident memory in kilobytes.
process.on("exit", () => console.log(`\npeak ${process.resourceUsage().maxRSS}`));
