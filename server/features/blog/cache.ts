import { createHash } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import { LRUCache } from "lru-cache";
import { megabyte } from "@/server/http";
import type { Blog } from "./version";

/** Roughly what an entry costs beside its key and value. */
const overhead = 400;

type Cached = <Value>(key: unknown[], load: () => Value | Promise<Value>) => Promise<Value>;

/** Values are kept serialized, so that their size is known. Requests that miss together share one load. */
export function boundedCache(maxSize: number): Cached {
  const cache = new LRUCache<string, Uint8Array, () => unknown>({
    maxSize,
    sizeCalculation: (bytes, key) => bytes.byteLength + key.length + overhead,
    // Copied, because the serializer's own buffer has room to spare.
    fetchMethod: async (_key, _stale, { context: load }) => new Uint8Array(serialize(await load())),
    // An entry that is evicted while it loads must still reach those who wait for it.
    ignoreFetchAbort: true,
  });
  return async <Value>(key: unknown[], load: () => Value | Promise<Value>) => {
    const digest = createHash("sha256").update(JSON.stringify(key)).digest("base64");
    return deserialize(await cache.forceFetch(digest, { context: load })) as Value;
  };
}

const rows = boundedCache(32 * megabyte);

/**
 * The version was read before `load` starts, so what is kept is never older than its version. A load that
 * straddles a change is kept under the version before it, which no later request can find.
 */
export function underVersion<Value>(blog: Blog, key: unknown[], load: () => Promise<Value>): Promise<Value> {
  return rows([blog.id, blog.version, ...key], load);
}

/** For costly work whose key holds all of its input. It outlives a version, which any edit of a draft ends. */
export const byContent = boundedCache(32 * megabyte);
