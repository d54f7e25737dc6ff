import { AppBench, simulated } from "../../support/app-bench.js";
import { named, ServiceBench } from "../../servicing/bench.js";

const offered = (box: AppBench, id: string) => {
  const { sources, hiddenSources = [] } = box.get(`/api/zones/${id}`);
  return sources.filter((_, index) => !hiddenSources.includes(index + 1));
};
const command = (box: AppBench, name: string, parameters: object) => {
  expect(box.http.request("POST", `/api/devices/amp/commands/${name}`, parameters).status).toBeLessThan(300);
  box.clock.advance(2000);
};
const sourceOf = (box: AppBench, id: string) => (box.room(id) as any).source;

/** Starts a box on a unit that has been set up beforehand. */
function installed(model: string, setUp: (simulator: any) => void, rest = {}, device = {}) {
  const settings = simulated({ amp: { model, ...device } }, rest);
  return new ServiceBench(settings, {
    startMs: 40_000,
    prepare: (host) => setUp(host.simulators.plug("amp", settings.devices).simulator),
  });
}

describe("a room's own sources", () => {
  const house = {
    model: "russound-cav66",
    sources: [...named("Radio", "CD", "TV"), { source: 5, hidden: true }],
  };
  const own = [
    { source: 3, name: "Den TV" },
    { source: 4, hidden: true },
    { source: 5, hidden: false },
  ];

  test("overrule its device's, and keep their numbers", () => {
    const box = new AppBench(simulated({ house }, { zones: [{ id: "house-2", sources: own }] }));
    expect(box.get("/api/zones/house-1")).toMatchObject({ hiddenSources: [5] });
    expect(box.get("/api/zones/house-2")).toMatchObject({
      sources: ["Radio", "CD", "Den TV", "Source 4", "Source 5", "Source 6", "Front A/V"],
      hiddenSources: [4],
    });
    expect(box.patch("house-2", { power: true, source: "den tv" }).body.source).toBe(3);
    expect(box.patch("house-2", { source: 4 }).status).toBe(200);
    expect(box.patch("house-2", { source: "TV" }).status).toBe(422);
    expect(box.patch("house-1", { source: "Den TV" }).status).toBe(422);
  });

  test("win where the device has the same name for another input", () => {
    const zones = [{ id: "house-2", sources: [{ source: 4, name: "TV" }] }];
    const box = new AppBench(simulated({ house }, { zones }));
    expect(box.patch("house-2", { power: true, source: "TV" }).body.source).toBe(4);
  });

  test.each([
    [[{ source: 8 }], "zones[0].sources[0].source", "this zone has 7 sources"],
    [[{ source: 1 }, { source: 1 }], "zones[0].sources[1].source", "used twice"],
  ])("are checked: %j", (sources, path, reason) => {
    const box = new ServiceBench(simulated({ house }));
    const { errors } = box.check(box.edited((settings) => (settings.zones = [{ id: "house-2", sources }])));
    expect(errors).toEqual([{ path, detail: expect.stringContaining(reason) }]);
  });

  test("leave scenes playing what they played, for that room and for a group with it", () => {
    const groups = [{ id: "both", zones: ["house-1", "house-2"] }];
    const scenes = [
      { id: "den", do: [{ zone: "house-2", set: { power: true, source: "TV" } }] },
      { id: "both", do: [{ group: "both", set: { power: true, source: "TV" } }] },
    ];
    const box = new ServiceBench(simulated({ house }, { groups, scenes }));
    box.save(box.edited((settings) => (settings.zones = [{ id: "house-2", sources: own }])));
    expect(box.get("/api/config").scenes.map((scene) => scene.do[0].set.source)).toEqual(["Den TV", 3]);
    expect(box.run("both")).toEqual([200, 200]);
    expect(["house-1", "house-2"].map((id) => box.playing(id))).toEqual(["TV", "Den TV"]);
  });
});

describe("F5, a Lync whose zones name their inputs differently", () => {
  const nursery = ({ unit }) => {
    unit.rename(1, 1, "Sonos");
    unit.rename(2, 1, "Baby");
    unit.rename(2, 5, "Sonos");
    unit.rename(3, 1, "Baby");
  };

  test("each room lists its own names, and a name selects that room's input", () => {
    const box = installed("htd-lync6", nursery);
    expect(offered(box, "amp-1").slice(0, 5)).toEqual(["Sonos", "Radio", "TV", "Turntable", "Source 5"]);
    expect(offered(box, "amp-2").slice(0, 5)).toEqual(["Baby", "Radio", "TV", "Turntable", "Sonos"]);
    box.patch("amp-2", { power: true, source: "Sonos" });
    expect(sourceOf(box, "amp-2")).toBe(5);
    expect(box.patch("amp-3", { power: true, source: "Sonos" }).status).toBe(422);
  });

  test("a name that is changed in one zone stays in the others", () => {
    const box = installed("htd-lync6", () => {});
    command(box, "setSourceName", { zone: 1, source: 2, name: "Jazz" });
    command(box, "setSourceName", { zone: 3, source: 2, name: "News" });
    expect([1, 2, 3].map((zone) => offered(box, `amp-${zone}`)[1])).toEqual(["Jazz", "Radio", "News"]);
  });

  test("the device's setting overrules every zone's name", () => {
    const box = installed("htd-lync6", nursery, {}, { sources: named("Phono") });
    expect(offered(box, "amp-2")[0]).toBe("Phono");
  });

  test("a stored scene that goes by the first zone's name plays on, with a warning", () => {
    const scenes = [{ id: "old", do: [{ zone: "amp-3", set: { power: true, source: "Sonos" } }] }];
    const box = installed("htd-lync6", nursery, { scenes });
    box.patch("amp-3", { power: true, source: 2 });
    expect([box.run("old"), sourceOf(box, "amp-3")]).toEqual([[200], 1]);
    expect(box.check(box.get("/api/config")).warnings[0].detail).toMatch(/"Sonos" selects .* Baby/);
  });
});

describe("F5, an Axium", () => {
  const NAMED = ["Satellite", "Blu-ray", "TV", "Turntable", "CD", "Streamer", "Radio", "Guest"];
  const PLAYERS = ["AirPlay", "Media Player 1", "Media Player 2"];

  test.each([{}, { lacks: "3C" }])("with %j, a room lists only what is there and not disabled", (quirks) => {
    const box = installed("axium", (simulator) => Object.assign(simulator.quirks, quirks));
    expect(offered(box, "amp-5")).toEqual([...NAMED, ...PLAYERS]);
    expect(box.get("/api/zones/amp-5").sources).toHaveLength(57);
    command(box, "setSourceName", { zone: 1, source: 8, name: "Guest", disabled: true });
    expect(offered(box, "amp-5")).toEqual([...NAMED.slice(0, 7), ...PLAYERS]);
    expect(box.patch("amp-5", { source: 8 }).status).toBe(200);
    command(box, "setSourceName", { zone: 1, source: 9, name: "Organ", disabled: false });
    expect(offered(box, "amp-5")).toContain("Organ");
  });

  test("independent names and options are read at start-up, for their zone alone", () => {
    const box = installed("axium", ({ stack }) => {
      // Source Name and Options (29): S3 is code 07 and S4 is 03. Flag 01 is independent, and 04 disabled.
      stack.zones[1].memory.set([0x29, 0x07], [0, 0, 0x01, ...Buffer.from("Télé")]);
      stack.zones[1].memory.set([0x29, 0x03], [0, 0, 0x05, ...Buffer.from("None")]);
    });
    expect(offered(box, "amp-2").slice(2, 4)).toEqual(["Télé", "CD"]);
    expect(offered(box, "amp-1").slice(2, 4)).toEqual(["TV", "Turntable"]);
    expect(offered(box, "amp-3").slice(2, 4)).toEqual(["TV", "Turntable"]);
  });
});

test("a zone of an MZC has its own list, under its own names", () => {
  const box = installed("speakercraft-mzc66", ({ system }) => {
    system.units[0].zones[1].list = [
      { source: 6, name: "Den TV" },
      { source: 1, name: "Music" },
    ];
  });
  expect(box.get("/api/zones/amp-2").hiddenSources).toEqual([2, 3, 4, 5]);
  expect(offered(box, "amp-2")).toEqual(["Music", "Den TV"]);
  expect(offered(box, "amp-3")).toEqual(offered(box, "amp-1"));
  expect(offered(box, "amp-3")).toHaveLength(6);
});
