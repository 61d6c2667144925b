// Loaded into the web server before Next.
import { subscribe } from "node:diagnostics_channel";

// If the launcher is killed outright, the server must not live on and hold the port.
if (process.send) {
  process.once("disconnect", () => {
    process.kill(process.pid, "SIGTERM");
    setTimeout(() => process.exit(1), 2000).unref();
  });
}

// A stopping server takes no new connections, but would go on serving those that are kept alive.
subscribe("http.server.response.finish", (message) => {
  const { server, socket } =
    /** @type {{ server: import("node:http").Server, socket: import("node:net").Socket }} */ (message);
  if (!server.listening) socket.end();
});
