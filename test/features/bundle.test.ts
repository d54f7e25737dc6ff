import { FEATURES } from "../../src/features/features.js";
import { Child } from "../support/processes.js";

/** The bundler is an ES module, which Jest cannot load. */
async function askBundler(expression) {
  const script = `
    import { bundle, featureNames } from "./scripts/build-firmware-modules.js";
    console.log(JSON.stringify(${expression}));`;
  const { stdout } = await new Child(process.execPath, ["--input-type=module", "--eval", script]).result();
  return JSON.parse(stdout);
}

test("each feature's constant has its row", async () => {
  expect((await askBundler("await featureNames()")).sort()).toEqual(FEATURES.map(({ name }) => name).sort());
});

test("no file of a feature that is left out is in the firmware", async () => {
  const files = await askBundler(
    `(await bundle("esp32", ["axium-server"])).flatMap((chunk) => chunk.moduleIds)`,
  );
  expect(files.filter((file) => file.includes("surfaces/axium-server/"))).toEqual([]);
  expect(files.filter((file) => file.includes("surfaces/shared-port/"))).not.toEqual([]);
}, 120_000);
