// Runs mcconfig on a choice of the committed manifests.
import { join } from "node:path";
import {
  buildFirmwareModules,
  familyManifest,
  familyNames,
  importSource,
} from "../build-firmware-modules.js";
import { buildPage } from "../build-page.js";
import { ROOT, writeIfChanged } from "../files.js";
import { Failure, run } from "./tools.js";

export async function loadBoards() {
  return (await importSource(join(ROOT, "hosts/moddable/boards.ts"))).BOARDS;
}

/**
 * Builds `manifest` with the drivers of `families`, `without` some features, and with whatever `more` adds, in `folder`.
 * Returns the folders in which mcconfig has put its results.
 */
export async function mcconfig(folder, platform, { manifest, families = familyNames(), without, ...more }) {
  await Promise.all([buildPage(), buildFirmwareModules([platform.split("/")[0]], without)]);
  // The families come first, since modules are preloaded in this order.
  const include = [...families.map(familyManifest), join(ROOT, manifest)];
  const project = join(folder, "manifest.json");
  writeIfChanged(project, JSON.stringify({ build: { NAME: "ampbridge" }, include, ...more }, undefined, 2));
  // The default goal would also flash, and end other programs by name.
  const log = run("mcconfig", [project, "-m", "-p", platform, "-o", folder, "-t", "build"]);
  refuseMutableConstants(log);
  const output = (kind) => join(folder, kind, platform === "lin" ? "lin/mc" : platform, "release/ampbridge");
  return { tmp: output("tmp"), bin: output("bin"), log };
}

/**
 * XS's linker warns of each preloaded object that could change, and so takes RAM.
 * It freezes the prototypes of classes but not those of generators, which cost four bytes each and never change.
 */
function refuseMutableConstants(log) {
  const ours = /^### warning: (main|families\/|shared\/)/;
  const warnings = log
    .split("\n")
    .filter((line) => ours.test(line) && !line.endsWith(".prototype: not frozen"));
  if (warnings.length > 0) throw new Failure(`${warnings.join("\n")}\nFreeze these with frozen().`);
}
