import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { StartError } from "@/server/start-error";

async function tryPort(port: number, host: string | undefined): Promise<number> {
  const server = createServer().listen(port, host);
  await once(server, "listening");
  const bound = (server.address() as AddressInfo).port;
  await once(server.close(), "close");
  return bound;
}

export const freePort = (): Promise<number> => tryPort(0, "127.0.0.1");

export async function assertPortIsFree(port: number, host: string): Promise<void> {
  try {
    await tryPort(port, host);
    // `localhost` may reach a program on ::1 before this one on 127.0.0.1.
    if (host === "127.0.0.1") await tryPort(port, undefined);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EADDRINUSE")
      throw new StartError(`Port ${port} is in use: stop what is using it, or set PORT to another.`);
    if (code === "EACCES")
      throw new StartError(`This user may not open port ${port}: set PORT to 1024 or more.`);
    throw new StartError(`HOST is not an address of this machine (${code}).`);
  }
}
