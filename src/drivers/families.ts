import { frozen } from "../frozen.js";
import { AMCP } from "./amcp/family.js";
import { ARCAM } from "./arcam/family.js";
import { AXIUM } from "./axium/family.js";
import { CAMBRIDGE } from "./cambridge/family.js";
import { HTD_LYNC } from "./htd-lync/family.js";
import { HTD_MCA } from "./htd-mca/family.js";
import { MONOPRICE } from "./monoprice/family.js";
import { RUSSOUND } from "./russound/family.js";
import { SAVAGE } from "./savage/family.js";
import { SPEAKERCRAFT_MRA } from "./speakercraft-mra/family.js";
import { SPEAKERCRAFT_MZC } from "./speakercraft-mzc/family.js";
import type { Family } from "./family.js";

/** Every family. The firmware has hosts/moddable/families.ts instead, which its manifests fill. */
export const FAMILIES: readonly Family[] = frozen([
  AMCP,
  ARCAM,
  AXIUM,
  CAMBRIDGE,
  HTD_LYNC,
  HTD_MCA,
  MONOPRICE,
  RUSSOUND,
  SAVAGE,
  SPEAKERCRAFT_MRA,
  SPEAKERCRAFT_MZC,
]);
