import { Invalid } from "../json/invalid.js";
import { MOST_REPEATS, type Press, signalOf, USUAL_CARRIER_HZ } from "./signal.js";

/*
 * A Broadlink packet: its kind, how often it is repeated, the number of bytes that follow (low byte first), and then
 * the timings in ticks. A timing is one byte, or a 0 and two more bytes (high byte first). It names no carrier.
 */
const HEADER_BYTES = 4;
const INFRARED = 0x26;
const TICK_US = 8192 / 269;

/** Throws `Invalid`, naming `field`. */
export function parseBroadlink(packet: Uint8Array, field: string): Press {
  if (packet[0] !== INFRARED)
    throw new Invalid("unsupported", field, "is a Broadlink code for radio, not for infrared");
  const end = HEADER_BYTES + packet[2] + 256 * packet[3];
  if (!(end <= packet.length))
    throw new Invalid("malformed", field, "is a Broadlink code that was cut short");
  const timings: number[] = [];
  for (let at = HEADER_BYTES; at < end;) {
    const ticks = packet[at++] || (packet[at++] << 8) | packet[at++];
    // Some tools count the zeros that pad the packet.
    if (ticks === 0) break;
    timings.push(Math.round(ticks * TICK_US));
  }
  return { ...signalOf(timings, USUAL_CARRIER_HZ, field), repeats: Math.min(packet[1], MOST_REPEATS) };
}
