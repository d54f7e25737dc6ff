import type { Stream } from "../../src/host.js";
import type { Dice } from "./dice.js";
import type { Rack, Wire } from "./house.js";

const REMEMBERED_FRAMES = 40;

const ascii = (text: string) => [...text].map((letter) => letter.charCodeAt(0));
const hex = (value: number) => value.toString(16).toUpperCase().padStart(2, "0");

/** Full volume for a zone, as each vendor's document writes it. The box never sends these to a room with a limit. */
const LOUDEST: Record<string, (zone: number) => number[]> = {
  axium: (zone) => ascii(`04${hex(zone)}A0\n`),
  avr: (zone) => [0x21, zone, 0x0d, 0x01, 99, 0x0d],
  lync: (zone) => [0x02, 0x00, zone, 0x15, 0x00, 0x17 + zone],
  amcp: (zone) => [0x02, 0xa1, 0x45, 0x30 + zone, 0x56, 0x88, 0x30, 0x30, 0x0d],
  monoprice: (zone) => ascii(`<1${zone}VO38\r`),
  savage: (zone) => [0x02, 0x05, 0x12, zone, 0x00],
};

/** Another program on a shared port. It sends commands that it has seen on that wire, and full volume. */
export class ShareClient {
  private readonly seen: (readonly number[])[] = [];
  private stream: Stream | undefined;

  constructor(
    private readonly rack: Rack,
    private readonly wire: Wire,
    private readonly listen: number,
  ) {
    const { simulator } = wire;
    let { actionCount } = simulator;
    simulator.watchers.push((cause) => {
      if (cause && simulator.actionCount > actionCount) this.seen.push(cause.frame);
      if (this.seen.length > REMEMBERED_FRAMES) this.seen.shift();
      ({ actionCount } = simulator);
    });
  }

  send(dice: Dice): void {
    const { port, rooms } = this.wire.plan;
    const zone = dice.between(1, Math.min(4, rooms.length));
    const frame = port in LOUDEST && dice.chance(0.4) ? LOUDEST[port](zone) : dice.pick(this.seen);
    if (!frame) return;
    const stream = this.stream ?? this.connect();
    this.rack.judge.expectRelayed(port, `the relayed frame ${frame.map(hex).join(" ")}`);
    stream.write(new Uint8Array(frame), 0, frame.length);
  }

  close(): void {
    this.stream?.close();
    this.stream = undefined;
  }

  private connect(): Stream {
    const { clock, host } = this.rack.house.bench;
    const unread = new Uint8Array(512);
    const stream = host.network.connectFrom("127.0.0.1", "127.0.0.1", this.listen, {
      onReadable() {
        while (stream.read(unread, 0, unread.length) > 0);
      },
      onWritable() {},
      onClose: () => (this.stream = undefined),
    });
    clock.advance(1);
    return (this.stream = stream);
  }
}
