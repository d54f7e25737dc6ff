import { existsSync, readFileSync } from "node:fs";
import { encode, timingsOf } from "../../src/ir/encoder.js";
import { receive } from "./signals.js";

const FILE = "../shared/field/captures-ir.json";

if (existsSync(FILE)) {
  test("every capture of a real remote decodes to its stated code, and has the shape that we send", () => {
    const captures = JSON.parse(readFileSync(FILE, "utf8"));
    expect(captures.length).toBeGreaterThan(0);
    for (const { pronto, timingsUs, meaning } of captures) {
      const timings = timingsOf(pronto ? { pronto } : { timings: timingsUs });
      expect(receive(timings).code).toEqual({ protocol: "rc5", ...meaning });
      const ours = encode({ protocol: "rc5", ...meaning }).timings;
      expect(ours).toEqual(timings.map((us) => Math.round(us / 889) * 889));
    }
  });
} else {
  process.stderr.write(`Skipped the captures of real remotes: ${FILE} is not there.\n`);
  test.todo(`replay ${FILE}`);
}
