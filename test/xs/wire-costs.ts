import { MEDIA } from "../../src/drivers/speakercraft-mzc/frames.js";
import type { Settings } from "../../src/settings/settings.js";
import { type Allocation, onXs } from "./engine.js";
import { commandTape, statusTape, type Tape } from "./tape.js";

/** The model that stands for each family. */
export const TYPICAL_MODELS: Readonly<Record<string, string>> = {
  amcp: "amcp-mr650",
  arcam: "arcam-avr750",
  axium: "axium",
  cambridge: "cambridge-cxr200",
  "htd-lync": "htd-lync12",
  "htd-mca": "htd-mca66",
  monoprice: "monoprice-10761",
  russound: "russound-cav66",
  savage: "savage-ihm",
  "speakercraft-mra": "speakercraft-mra",
  "speakercraft-mzc": "speakercraft-mzc66",
};

/** From the wire to zone state. */
export async function statusAllocation(settings: Settings, frames: number): Promise<Allocation> {
  const tape = statusTape(settings, frames);
  const { changes, allocation } = await play(tape);
  if (changes !== frames) throw new Error(`Only ${changes} of ${frames} frames changed a zone on XS`);
  return allocation;
}

/** From zone commands to the wire, and on to their confirmation. */
export async function commandAllocation(settings: Settings, commands: number): Promise<Allocation> {
  // An MZC's simulated players move on to new songs by themselves, and new text is allowed to allocate.
  const isMzc = settings.devices[0].model.startsWith("speakercraft-mzc");
  const tape = commandTape(settings, commands, (frame) => isMzc && frame[2] === MEDIA);
  const { succeeded, checksum, allocation } = await play(tape);
  if (succeeded !== commands) throw new Error(`Only ${succeeded} of ${commands} commands succeeded on XS`);
  if (checksum !== tape.checksum) throw new Error("XS sent other bytes than Node did");
  return allocation;
}

/** What the running firmware holds, beyond its modules and the host. */
export function liveSlots(settings: Settings): Promise<number> {
  return onXs(async (xs) => {
    await xs.call(
      "loadTape",
      settings.devices.length > 0 ? commandTape(settings, 0) : { settings, cues: [], warmUp: 0 },
    );
    const before = await xs.liveSlots();
    await xs.call("startPlayback");
    return (await xs.liveSlots()) - before;
  });
}

/** Counts only what follows the warm-up. */
function play(tape: Tape) {
  return onXs(async (xs) => {
    await xs.call("loadTape", tape);
    await xs.call("startPlayback");
    const before = await xs.call("tally");
    const allocation = await xs.allocationOf("playTo", tape.cues.length);
    const { byteCodes, changes, succeeded, checksum, logged } = await xs.call("tally");
    if (logged.length > 0) throw new Error(`On XS the firmware logged: ${logged.join("\n")}`);
    return {
      byteCodes: byteCodes - before.byteCodes,
      changes: changes - before.changes,
      succeeded: succeeded - before.succeeded,
      checksum,
      allocation,
    };
  });
}
