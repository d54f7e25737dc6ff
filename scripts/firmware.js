// Builds the firmware for a board, and can flash it.
import { dirname, relative } from "node:path";
import { parseArgs } from "node:util";
import { familyNames, featureNames } from "./build-firmware-modules.js";
import { ROOT } from "./files.js";
import { buildToFit } from "./sdk/fit.js";
import { FIRMWARE_FOLDER } from "./sdk/image.js";
import { removePackage, writePackage } from "./sdk/package.js";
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

const USAGE =
  "Usage: npm run firmware -- --board NAME [--families A,B] [--without A,B] [--public-key HEX] [--flash [--erase] [--port PATH]]";

async function chooseBoard(id) {
  const boards = await loadBoards();
  const board = boards.find((candidate) => candidate.id === id);
  if (board) return board;
  const choices = boards.map((choice) => `  ${choice.id.padEnd(22)}${choice.name}`);
  throw new Failure([id ? `There is no board "${id}".` : USAGE, "The boards are:", ...choices].join("\n"));
}

function chooseFamilies(board, list) {
  const known = familyNames();
  const choices = `The families are: ${known.join(", ")}.`;
  if (list === undefined && board.flashMegabytes === 4) {
    throw new Failure(`A 4 MB board cannot hold every driver. Name yours with --families A,B.\n${choices}`);
  }
  return namesIn(list, known, "family", choices);
}

async function chooseLeftOut(list) {
  const known = await featureNames();
  return namesIn(list, known, "feature", `These can be left out: ${known.join(", ")}.`);
}

function namesIn(list, known, kind, choices) {
  const names = list?.split(",").map((name) => name.trim());
  const unknown = names?.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Failure(`There is no ${kind} "${unknown}".\n${choices}`);
  return names;
}

await runScript(async () => {
  const { values } = parseArgs({
    options: {
      board: { type: "string" },
      families: { type: "string" },
      without: { type: "string" },
      "public-key": { type: "string" },
      flash: { type: "boolean" },
      erase: { type: "boolean" },
      port: { type: "string" },
    },
  });
  const board = await chooseBoard(values.board);
  const families = chooseFamilies(board, values.families);
  const without = await chooseLeftOut(values.without);
  if (!values.flash && (values.erase || values.port)) throw new Failure("--erase and --port need --flash.");
  const publicKey = values["public-key"];
  if (publicKey !== undefined && !/^04[0-9a-f]{128}$/i.test(publicKey)) {
    throw new Failure("--public-key must be the 130 hex digits that `ampbridge keygen` prints.");
  }
  refuseIfAny(sdkProblem(), idfProblem() ?? toolchainProblem(board.chip));

  console.log("Building. The first time takes a few minutes.");
  removePackage(FIRMWARE_FOLDER, board);
  const built = await buildToFit(board, { families, without, publicKey });
  console.log(`The image is ${built.bytes} bytes, for a slot of ${built.slotBytes}.`);
  if (built.without.length > 0)
    console.log(`It lacks ${built.without.join(", ")}. See "Leaving a feature out" in docs/hardware.md.`);
  for (const path of Object.values(writePackage(FIRMWARE_FOLDER, board, built)))
    console.log(relative(ROOT, path));

  if (!values.flash) return;
  const port = values.port ? ["-p", values.port] : [];
  const goals = [...(values.erase ? ["erase-flash"] : []), "flash"];
  run("idf.py", ["-C", dirname(built.idfBuild), ...port, ...goals], { stdio: "inherit" });
});
