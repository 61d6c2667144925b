// On a machine with memory to spare, V8 lets its heap grow to several times what is alive. These make it
// collect and compact sooner. Unlike a limit on the heap, they cannot end a process that really needs more.
import { setFlagsFromString } from "node:v8";

if (process.env.NODE_ENV === "production") {
  setFlagsFromString("--heap-growing-percent=15");
  // On the command line, this would also shrink the young generation to 1 MB.
  setFlagsFromString("--optimize-for-size");
  // Prisma keeps its query plans, so optimizing the WebAssembly that makes them costs memory for little.
  setFlagsFromString("--liftoff-only");
}
