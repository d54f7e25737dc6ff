import { frozen } from "../../../src/frozen.js";
import { CODE, SOURCE } from "./settings.js";

/** How the later receivers differ from the AVR450, by Arcam's SH274E and SH289E as other programs give them. */

export type Series = "450" | "860" | "hda";

const SERIES_860 = frozen<readonly string[]>(["AVR390", "AVR550", "AVR850", "AV860", "SR250"]);
const SERIES_450 = frozen<readonly string[]>(["AVR380", "AVR450", "AVR750"]);

/** On an HDA, VCR's code is UHD's. */
export const BLUETOOTH = 0x12;

/** As the AMX reply has it. */
export function nameOf(modelId: string): string {
  const name = modelId.slice(modelId.indexOf("-") + 1).toUpperCase();
  return name.startsWith("SD") ? `${name.slice(0, 3)}-${name.slice(3)}` : name;
}

export function seriesOf(name: string): Series {
  return SERIES_450.includes(name) ? "450" : SERIES_860.includes(name) ? "860" : "hda";
}

/** Wire codes in the order of the API's `source`: the document's, but with "follow zone 1" last. */
export function sourcesOf(name: string): number[] {
  const [follow, ...inputs] = Object.values(SOURCE);
  if (seriesOf(name) === "hda")
    return [...inputs.filter((source) => source !== SOURCE.usb), BLUETOOTH, follow];
  return [
    ...inputs.filter((source) => source !== SOURCE.dab || (name !== "AVR380" && name !== "SR250")),
    follow,
  ];
}

export function lacksCommand(name: string, code: number): boolean {
  const series = seriesOf(name);
  if (series === "450") return false;
  if ((code >= 0x3c && code <= 0x3e) || (code >= 0x46 && code <= 0x4d)) return true;
  if (series === "860") return code === CODE.frameRate;
  return [0x0a, 0x39, 0x3a].includes(code) || (code === 0x0c && name === "AVR5");
}

/** Auro-3D is not in an AVR5 or an 860, and Logic 16 is JBL's alone. */
export function hasMode(name: string, mode: number): boolean {
  if (seriesOf(name) === "450") return true;
  if (mode === 0x0b) return name.startsWith("SD");
  return mode < 0x0e || (seriesOf(name) === "hda" && name !== "AVR5");
}
