// Loaded into the web server. If its launcher is killed outright, it must not live on and hold the port.
if (process.send) process.once("disconnect", () => process.kill(process.pid, "SIGTERM"));
