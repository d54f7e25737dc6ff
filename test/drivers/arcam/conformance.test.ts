import { ARCAM } from "../../../src/drivers/arcam/family.js";
import { conformance } from "../../support/conformance.js";

/** Models that share their commands and their count of zones are tried once. */
const models = ARCAM.models.filter(
  (model) =>
    model === ARCAM.models.find((one) => one.commands === model.commands && one.zones === model.zones),
);

conformance(
  { ...ARCAM, models },
  {
    prepare(bench, zone, control) {
      if (control === "preset") bench.patch(zone, { source: "FM" });
    },
    valuesOf(control, zone, model) {
      // The simulator has three FM presets, and zone 2 has no key for Display, nor on an AVR450 for SAT and VCR.
      if (control === "preset") return [2, 1, 3];
      if (control !== "source" || zone !== "amp-2") return undefined;
      return [1, 2, 3, ...(/avr(380|450)/.test(model) ? [5] : [4, 5, 6]), 7, 9, 10, 11, 12, 13, 14];
    },
    unanswered: (model) => (model === "arcam-avr5" ? ["getImax"] : []),
  },
);
