import { encodeAxium } from "../../src/ir/axium.js";
import { SAMPLES } from "../ir/protocol-samples.js";
import { bose, nec, NEC_REPEAT, pioneer, rc5, rc6, receive, xiaomi, xmp } from "../ir/signals.js";
import { simulated } from "../support/app-bench.js";
import { onXs } from "./engine.js";
import { remoteTape } from "./tape.js";

test("from a frame of any remote to the amplifier's wire, nothing is allocated", async () => {
  const axium = [...encodeAxium(Uint8Array.of(0x04, 0x01, 0x50), "lsbFirst").timings];
  const frames = [
    ...Object.values(SAMPLES).map((sample) => sample(0x9e3779b1).timings),
    ...[axium, bose(3), xiaomi(0x1b2c4), xmp(1, 0, 0, 0, 10, 0, 0)],
  ];
  const pair = [pioneer(0xa5, 0x5c), pioneer(0xa5, 0xc0)];
  const keys = frames.map((timings, at) => ({ ir: receive(timings).code!, set: { volume: 10 + 2 * at } }));
  const rule = (ir, set) => ({ when: { ir }, do: [{ zone: "amp-2", set }] });
  const settings = simulated(
    { amp: "htd-lync12" },
    {
      remotes: [{ zone: "amp-1", map: "arcam", keys }],
      rules: [
        rule({ protocol: "nec", address: 4, command: 2 }, { volumeStep: 2 }),
        rule(receive([...pair[0], 25_000, ...pair[1]]).code, { volume: 10 }),
        rule({ protocol: "learned", signature: "38967B2E" }, { mute: "toggle" }),
      ],
    },
  );
  const tape = remoteTape(
    settings,
    [
      ...frames.map((timings): [number, number[], number[]] => [120, timings, timings]),
      [108, nec(4, 2), NEC_REPEAT, NEC_REPEAT],
      [90, ...pair, ...pair],
      [107, rc6(0, 1, 0x0410, 16)],
      [114, rc5(16, 17, 0), rc5(16, 17, 0)],
      [108, nec(9, 9), bose(9), [120, 7000, 90]],
    ],
    3,
  );
  await onXs(async (xs) => {
    await xs.call("loadTape", tape);
    await xs.call("startPlayback");
    const before = await xs.call("tally");
    expect(await xs.allocationOf("playTo", tape.cues.length)).toEqual({ slots: 0, chunkBytes: 0 });
    // XS sent the same bytes as Node did, so it read every frame alike.
    const { checksum, logged } = await xs.call("tally");
    expect([checksum, checksum === before.checksum, logged]).toEqual([tape.checksum, false, []]);
  });
}, 300_000);
