import { MqttBench } from "./bench.js";

test("adjustments are entities drawn from their description, and are set by their topics", () => {
  const bench = new MqttBench({ amp: "cambridge-cxr200" });
  expect(bench.config("zone_amp-1").cmps).toMatchObject({
    lipSync: { p: "number", name: "Lip sync", min: 0, max: 250, step: 5, unit_of_meas: "ms" },
    dolbyVolume: { p: "switch", ent_cat: "config" },
    displayBrightness: { p: "select", ops: ["off", "dim", "bright"] },
  });
  bench.send("zones/amp-1/set", { power: true, lipSync: 15 });
  bench.send("zones/amp-1/set/dolbyVolume", "ON");
  bench.send("zones/amp-1/set/displayBrightness", "off");
  expect(bench.state("amp-1")).toMatchObject({ lipSync: 15, dolbyVolume: true, displayBrightness: "off" });
});
