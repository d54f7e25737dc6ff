// Checks the firmware with the Moddable SDK.
//   --link                  only build for Linux, which shows whether every module can be preloaded
//   --boards                only build each board's image, which needs ESP-IDF and its compilers
//   --linux [-- JEST_ARGS]  only build for Linux, and run test/sdk
import { parseArgs } from "node:util";
import { buildToFit } from "./sdk/fit.js";
import { buildForLinux, runIsolated } from "./sdk/linux.js";
import { loadBoards } from "./sdk/project.js";
import {
  Failure,
  idfProblem,
  refuseIfAny,
  run,
  runScript,
  sdkProblem,
  toolchainProblem,
} from "./sdk/tools.js";

/** A board with 4 MB holds only some of the drivers. Each of these choices must fit; Axium is the largest family. */
const SMALL_CHOICES = [["axium"], ["russound", "htd-lync", "htd-mca", "arcam"]];

async function checkLink() {
  await buildForLinux();
  console.log("Every module links, preloaded, with no warning.");
}

async function checkBoards() {
  if (!process.env.IDF_PATH) return console.log("IDF_PATH is not set, so NO board was built.");
  for (const board of await loadBoards()) {
    refuseIfAny(idfProblem() ?? toolchainProblem(board.chip));
    for (const families of board.flashMegabytes === 4 ? SMALL_CHOICES : [undefined]) {
      const { bytes, slotBytes, without } = await buildToFit(board, { families });
      const drivers = families?.join(", ") ?? "every driver";
      const lacking = without.length > 0 ? `, without ${without.join(", ")}` : "";
      console.log(`${board.id}: ${bytes} of ${slotBytes} bytes, with ${drivers}${lacking}.`);
    }
  }
}

async function checkOnLinux(jestArguments) {
  if (process.platform !== "linux") return console.log("This is not Linux, so the firmware was NOT run.");
  // The tests take their amplifiers from `ampbridge simulate`.
  run(process.execPath, ["scripts/build.js", "--if-stale"]);
  const jest = ["node_modules/jest/bin/jest.js", "--runInBand", "--verbose", ...jestArguments];
  runIsolated(await buildForLinux(), [process.execPath, ...jest, "--testMatch", "**/test/sdk/*.sdk.ts"]);
}

await runScript(async () => {
  const { values: only, positionals } = parseArgs({
    options: { link: { type: "boolean" }, boards: { type: "boolean" }, linux: { type: "boolean" } },
    allowPositionals: true,
  });
  const everything = Object.keys(only).length === 0;
  refuseIfAny(sdkProblem());

  // A part that fails sets the exit status, and the others still run.
  if (only.link) await runScript(checkLink);
  if (only.boards || everything) await runScript(checkBoards);
  if (only.linux || everything) await runScript(() => checkOnLinux(positionals));
  if (process.exitCode) throw new Failure("The check FAILED. The reasons are above.");
});
