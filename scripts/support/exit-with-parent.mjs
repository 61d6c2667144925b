// Loaded into the web server. If its launcher is killed outright, it must not live on and hold the port.
if (process.send) {
  process.once("disconnect", () => {
    process.kill(process.pid, "SIGTERM");
    // A busy keep-alive connection would hold a graceful stop open for ever.
    setTimeout(() => process.exit(1), 2000).unref();
  });
}
