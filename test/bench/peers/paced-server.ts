// A serial server that keeps a baud rate in real time, for a simulator that TCP would otherwise reach in no time.
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { LOOPBACK } from "../programs.js";

const BITS_PER_BYTE = 10;
/** A timer may be this late, so the end of a wait is spent watching the clock. */
const TIMER_GRAIN_MS = 2;

/** Returns the port that leads to `target`. */
export async function pacedServer(target: number, baud: number): Promise<number> {
  const server = createServer({ noDelay: true }, (client) => {
    const unit = connect({ host: LOOPBACK, port: target, noDelay: true });
    carry(client, unit, baud);
    carry(unit, client, baud);
  });
  await once(server.listen(0, LOOPBACK).unref(), "listening");
  return (server.address() as AddressInfo).port;
}

/** Each piece is passed on when its last stop bit would have arrived. */
function carry(from: Socket, to: Socket, baud: number): void {
  let freeAt = 0;
  let passed = Promise.resolve();
  from.on("data", (bytes: Buffer) => {
    const dueAt = (freeAt =
      Math.max(freeAt, performance.now()) + (bytes.length * BITS_PER_BYTE * 1000) / baud);
    passed = passed.then(() => until(dueAt)).then(() => void to.write(bytes));
  });
  from.on("error", () => to.destroy()).on("close", () => to.destroy());
}

async function until(time: number): Promise<void> {
  for (let leftMs; (leftMs = time - performance.now()) > 0;)
    await new Promise((wake) =>
      leftMs > TIMER_GRAIN_MS ? setTimeout(wake, leftMs - TIMER_GRAIN_MS) : setImmediate(wake),
    );
}
