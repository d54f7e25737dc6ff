import { signatureByLengths } from "../../src/ir/signature.js";
import { bose, jittered, nec, rc6, receive, seeded, sony, stretched, xmp } from "./signals.js";

test("a learned key is known again through a poor receiver", () => {
  const { key } = receive(bose(0x4c));
  const random = seeded(4);
  for (let run = 0; run < 500; run++) {
    const seen = jittered(stretched(bose(0x4c), 300 * random() - 150), 0.1, random);
    expect(receive(seen)).toMatchObject({ kind: "learned", key });
  }
});

test.each([
  ["NEC", nec(4, 2), "5FCB2C5B"],
  ["Sony", sony(0x95), "B675C90E"],
  ["RC6", rc6(0, 0, 0x0410, 16), "38967B2E"],
  ["Bose", bose(0x4c), "909C538B"],
])("a frame of %s has the signature that release 6688475 gave it", (_, frame, signature) => {
  expect(signatureByLengths(new Uint16Array(frame), frame.length)).toBe(parseInt(signature, 16));
});

test("the frames that XMP sends while a key is held have the signature of its first", () => {
  expect(receive(xmp(1, 8, 0, 0, 10, 0, 0)).key).toBe(receive(xmp(1, 0, 0, 0, 10, 0, 0)).key);
});

test.each([
  ["nothing", []],
  ["a glint", [300]],
  ["a flickering lamp", Array.from({ length: 41 }, (_, at) => (at % 2 ? 9000 : 1000))],
  ["a frame with a spike", nec(4, 8).fill(40, 20, 21)],
])("%s is noise", (_, timings) => expect(receive(timings).kind).toBe("noise"));
