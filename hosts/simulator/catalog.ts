import { frozen } from "../../src/frozen.js";
import { AmcpSimulator } from "./amcp/amcp.js";
import { ArcamSimulator } from "./arcam/arcam.js";
import { AxiumSimulator } from "./axium/axium.js";
import { CambridgeSimulator } from "./cambridge/cambridge.js";
import { HtdLyncSimulator } from "./htd-lync/htd-lync.js";
import { HtdMcaSimulator } from "./htd-mca/htd-mca.js";
import { MonopriceSimulator } from "./monoprice/monoprice.js";
import { RussoundSimulator } from "./russound/russound.js";
import { SavageSimulator } from "./savage/savage.js";
import type { Simulator, SimulatorSetup } from "./simulator.js";
import { MraSimulator } from "./speakercraft-mra/speakercraft-mra.js";
import { MzcSimulator } from "./speakercraft-mzc/speakercraft-mzc.js";

/** By how the ids of their models begin. */
const SIMULATORS: Readonly<Record<string, new (setup: SimulatorSetup) => Simulator>> = frozen({
  amcp: AmcpSimulator,
  arcam: ArcamSimulator,
  axium: AxiumSimulator,
  cambridge: CambridgeSimulator,
  dayton: MonopriceSimulator,
  "htd-lync": HtdLyncSimulator,
  "htd-mca": HtdMcaSimulator,
  jbl: ArcamSimulator,
  monoprice: MonopriceSimulator,
  russound: RussoundSimulator,
  savage: SavageSimulator,
  soundavo: MonopriceSimulator,
  "speakercraft-mra": MraSimulator,
  "speakercraft-mzc": MzcSimulator,
});

export function createSimulator(setup: SimulatorSetup): Simulator {
  const { model } = setup.devices[0];
  const prefix = Object.keys(SIMULATORS).find((known) => model.startsWith(known));
  if (prefix === undefined) throw new Error(`There is no simulator of ${model}`);
  return new SIMULATORS[prefix](setup);
}
