import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Child, scratchFolder } from "../support/processes.js";

async function refusal(script, args, env = {}) {
  const { status, stderr } = await new Child(process.execPath, [`scripts/${script}.js`, ...args], {
    env: { PATH: scratchFolder(), ...env },
  }).result();
  expect(status).toBe(1);
  return stderr;
}

function folderWith(file, text) {
  const folder = scratchFolder();
  mkdirSync(dirname(join(folder, file)), { recursive: true });
  writeFileSync(join(folder, file), text);
  return folder;
}

const idf = (major, minor) =>
  folderWith(
    "tools/cmake/version.cmake",
    `set(IDF_VERSION_MAJOR ${major})\nset(IDF_VERSION_MINOR ${minor})\n`,
  );

test("without the SDK, check:sdk says how to get it", async () => {
  expect(await refusal("check-sdk", [])).toMatch(/MODDABLE is not set.*xs-dev setup/);
});

test("firmware lists the boards when it is given an unknown one", async () => {
  expect(await refusal("firmware", ["--board", "a6"])).toMatch(/no board "a6".*kincony-kc868-a6v3/s);
});

test.each([
  [[], "A 4 MB board cannot hold every driver"],
  [["--families", "russound,sonos"], 'There is no family "sonos"'],
])("firmware for a 4 MB board lists the families when given %j", async (more, message) => {
  const printed = await refusal("firmware", ["--board", "esp32", ...more]);
  expect(printed).toContain(message);
  expect(printed).toMatch(/The families are: amcp, arcam, .*russound/);
});

test("firmware lists the features when it is told to leave out an unknown one", async () => {
  expect(await refusal("firmware", ["--board", "esp32s3", "--without", "rooms"])).toMatch(
    /no feature "rooms".*can be left out: .*axium-server/s,
  );
});

test("firmware reports both wrong versions at once", async () => {
  const env = { MODDABLE: folderWith("tools/VERSION", "7.0.0\n"), IDF_PATH: idf(5, 1) };
  expect(await refusal("firmware", ["--board", "esp32s3"], env)).toContain(
    "The Moddable SDK is 7.0.0, and 8.2.3 is needed.\nESP-IDF is 5.1, and 6.0 is needed.",
  );
});

test("firmware names the compiler that is missing", async () => {
  expect(await refusal("firmware", ["--board", "esp32s3"], { IDF_PATH: idf(6, 0) })).toContain(
    "Not on the PATH: idf.py, xtensa-esp32s3-elf-gcc",
  );
});
