import type { IncomingMessage } from "node:http";
import { promisify } from "node:util";
import { brotliDecompress, gunzip, inflate } from "node:zlib";
import { Decompress } from "fzstd";

/** A request that the proxy refuses itself. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

type Decoder = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const DECODERS = new Map<string, Decoder>([
  ["identity", async (bytes) => bytes],
  ["gzip", promisify(gunzip)],
  ["x-gzip", promisify(gunzip)],
  ["deflate", promisify(inflate)],
  ["br", promisify(brotliDecompress)],
  ["zstd", unzstd],
]);

/** Reads a request's body, and stops as soon as it is known to be too large. */
export async function readBody(incoming: IncomingMessage, limit: number): Promise<Buffer> {
  if (Number(incoming.headers["content-length"]) > limit) throw tooLarge(limit);
  const parts: Buffer[] = [];
  let length = 0;
  // The connection has to outlive the loop, for the refusal to be sent.
  for await (const part of incoming.iterator({ destroyOnReturn: false })) {
    length += part.length;
    if (length > limit) throw tooLarge(limit);
    parts.push(part);
  }
  return Buffer.concat(parts, length);
}

/** Undoes each of a body's encodings. The limit holds for the result too. */
export async function decodeBody(body: Buffer, encodings: string, limit: number): Promise<Buffer> {
  let bytes = body;
  for (const name of encodings.toLowerCase().split(",").reverse()) {
    const decode = DECODERS.get(name.trim());
    if (!decode) throw new Refusal(415, "The body's encoding is not known. Use gzip, deflate, br or zstd, or none.");
    bytes = await decode(bytes, { maxOutputLength: limit }).catch((error: NodeJS.ErrnoException) => {
      if (error instanceof Refusal) throw error;
      throw error.code === "ERR_BUFFER_TOO_LARGE"
        ? tooLarge(limit)
        : new Refusal(400, "The body is not compressed as its header says.");
    });
  }
  return bytes;
}

async function unzstd(bytes: Buffer, { maxOutputLength }: { maxOutputLength: number }): Promise<Buffer> {
  const parts: Uint8Array[] = [];
  let length = 0;
  new Decompress((part) => {
    length += part.length;
    if (length > maxOutputLength) throw tooLarge(maxOutputLength);
    parts.push(part.slice());
  }).push(bytes, true);
  return Buffer.concat(parts, length);
}

function tooLarge(limit: number): Refusal {
  return new Refusal(413, `The request's body is over ${limit / 2 ** 20} MB. Raise the proxy's --max-body.`);
}
