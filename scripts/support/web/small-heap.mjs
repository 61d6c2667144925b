// On a machine with memory to spare, V8 lets its heap grow to four times what is alive. This makes it collect
// at 1.6 times. Unlike a limit on the heap, it cannot end a process that really needs more.
import { setFlagsFromString } from "node:v8";

if (process.env.NODE_ENV === "production") {
  setFlagsFromString("--heap-growing-percent=60");
  // Prisma keeps its query plans, so optimizing the WebAssembly that makes them costs memory for little.
  setFlagsFromString("--liftoff-only");
}
