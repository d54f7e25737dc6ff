import type { Page } from "playwright-core";
import { eventually } from "../support/processes.js";
import {
  alongside,
  button,
  card,
  choose,
  describeInBothBrowsers,
  describeOnPhones,
  field,
  RACK,
  save,
  sees,
  serveRack,
  settingsOf,
  tap,
  toast,
} from "./phone.js";

const sheet = (page: Page) => page.getByRole("dialog");
const hasSources = (page: Page, room: string, names: string[]) =>
  eventually(async () =>
    expect(await field(page, `${room} source`).locator("option").allTextContents()).toEqual(names),
  );

/** `RACK` with a tuner that feeds the source "Radio". The kitchen plays that, on FM 99.5. */
async function serveWithTuner(sections = {}) {
  const { ports, devices } = alongside("russound-st2", 1, { name: "Tuner" });
  const house = { ...devices[0], sources: [{ source: 2, name: "Radio", player: "den-1" }] };
  const box = await serveRack({ ports, devices: [house, ...devices.slice(1)], ...sections });
  await box.request("PATCH", "/api/zones/den-1", { power: true, frequency: 99_500 });
  await box.set("house-1", { source: "Radio" });
  return box;
}

async function saveScene(page: Page, name: string) {
  await field(page, "Name").fill(name);
  await tap(button(page, "Save"));
}

describeInBothBrowsers("sources and their players", (open) => {
  test("each room lists its own sources, and is offered only what it can join", async () => {
    const hidden = Array.from({ length: 10 }, (_, at) => ({ source: at + 4, hidden: true }));
    const box = await serveRack({
      devices: [{ ...RACK.devices[0], sources: [{ source: 2, name: "Sonos" }, ...hidden] }, RACK.devices[1]],
      zones: [
        RACK.zones[0],
        {
          id: "house-2",
          name: "Bedroom",
          sources: [
            { source: 1, hidden: true },
            { source: 2, name: "Baby monitor" },
            { source: 3, name: "Sonos" },
          ],
        },
      ],
    });
    await box.set("house-1", { source: 2 });
    await box.set("house-2", { power: true, source: 2 });
    const page = await open(box.url);
    await hasSources(page, "Kitchen", ["Streamer", "Sonos", "TV"]);
    await hasSources(page, "Bedroom", ["Baby monitor", "Sonos"]);
    await tap(card(page, "Kitchen").getByRole("link"));
    await tap(button(page, "Play this in other rooms"));
    expect(await field(page, "Other rooms").getByRole("button").allTextContents()).toEqual([
      "Bedroom",
      "Dining",
    ]);
    await tap(button(sheet(page), "Bedroom"));
    await box.until("/api/zones/house-2", { source: 3 });
  });

  test("a room shows its player's station, and tunes it", async () => {
    const box = await serveWithTuner();
    const page = await open(box.url);
    await sees(card(page, "Kitchen"), "99.5 MHz");
    await tap(card(page, "Kitchen").getByRole("link"));
    await field(page, "Frequency").fill("101.1");
    await field(page, "Frequency").press("Enter");
    await box.until("/api/zones/den-1", { frequency: 101_100 });
    await tap(button(page, "Tune up"));
    await eventually(async () => expect((await box.zone("den-1")).frequency).toBeGreaterThan(101_100));
    await tap(button(sheet(page), "TV"));
    await field(page, "Frequency").waitFor({ state: "detached" });
  });

  test("a room shows what a streamer reports, as text", async () => {
    const box = await serveRack();
    const page = await open(box.url);
    await box.set("house-1", { source: 2 });
    const playing = { title: "<b>So What</b>", artist: "Miles Davis", state: "paused" };
    await box.request("PUT", "/api/devices/house/sources/2/playing", playing);
    await sees(card(page, "Kitchen"), "Paused · <b>So What</b> · Miles Davis");
  });

  test("a receiver has a tuner and transport keys only on sources that have them, and a dial only to read", async () => {
    const box = await serveRack();
    await box.set("cinema-1", { power: true, source: "FM" });
    const page = await open(`${box.url}/#/zones/cinema-1`);
    await button(page, "Tune up").waitFor();
    await sees(sheet(page), "MHz");
    expect([await field(page, "Frequency").count(), await button(page, "Stop").count()]).toEqual([0, 0]);
    await tap(button(sheet(page), "USB"));
    await button(page, "Stop").waitFor();
    expect([await button(page, "Tune up").count(), await field(page, "Preset").count()]).toEqual([0, 0]);
    await tap(button(sheet(page), "SAT"));
    await button(page, "Stop").waitFor({ state: "detached" });
  });

  test("a scene keeps a room's station, and names what it could not keep", async () => {
    const box = await serveWithTuner();
    const page = await open(`${box.url}/#/scenes`);
    await tap(button(sheet(page), "Tuner"));
    await saveScene(page, "News");
    await sees(toast(page), /^Saved News$/);
    await box.request("PATCH", "/api/zones/den-1", { frequency: 101_100 });
    await tap(button(page, "News"));
    await box.until("/api/zones/den-1", { frequency: 99_500 });

    // An Arcam cannot be tuned to a frequency.
    const { ports, devices } = alongside("htd-mca66", 1, { port: "loose" });
    const loose = { id: "loose", type: "serial", path: `${__dirname}/no-such-port` };
    const other = await serveRack({ ports: [...ports, loose], devices });
    await other.set("cinema-1", { power: true, source: "FM" });
    await other.request("PATCH", "/api/zones/cinema-1", { key: "tuneUp" });
    await other.until("/api/zones/cinema-1", { preset: null });
    await page.goto(`${other.url}/#/scenes`);
    await tap(button(page, "Choose all"));
    await saveScene(page, "Late");
    await sees(toast(page), "Saved Late, but not Den, whose state is unknown, or the station in Cinema.");
  });
});

describeOnPhones("setting up sources and announcements", (open) => {
  test("a source gets a player, and a room its own names, which outlast an edit of the room", async () => {
    const box = await serveRack(alongside("russound-st2", 1, { name: "Tuner" }));
    const page = await open(`${box.url}/#/settings/sources`);
    await page.getByText("Tuners and players").first().tap();
    await choose(page, "Player of Radio", "Tuner");
    await field(page, "Show Turntable").tap();
    await save(page);
    await choose(page, "In", "Bedroom");
    await field(page, "Name of TV").fill("Baby monitor");
    await field(page, "Show Streamer").tap();
    await field(page, "Show Turntable").and(page.locator(":not(:checked)")).tap();
    await save(page);
    await page.goto(`${box.url}/#/settings/rooms`);
    await field(page, "Name of Bedroom").fill("Nursery");
    await save(page);

    const { devices, zones } = await settingsOf(box);
    expect(devices[0].sources).toEqual([
      { source: 2, name: "Radio", player: "den-1" },
      { source: 4, hidden: true },
    ]);
    expect(zones[1]).toEqual({
      ...RACK.zones[1],
      name: "Nursery",
      sources: [
        { source: 3, name: "Baby monitor" },
        { source: 1, hidden: true },
        { source: 4, hidden: false },
      ],
    });
  });

  test("the doorbell is made to announce in a group, and a scene in some rooms", async () => {
    const box = await serveRack();
    const page = await open(`${box.url}/#/settings/rules`);
    await button(page, "Add a rule").tap();
    await choose(page, "Trigger", "The doorbell");
    await choose(page, "Action", "Announce");
    await choose(page, "Where", "Inside");
    await choose(page, "Source", "Radio");
    await field(page, "Volume").fill("45");
    await field(page, "Seconds").fill("8");
    await save(page);
    await sees(page, "Announce Radio in Inside");
    expect((await settingsOf(box)).rules).toEqual([
      {
        when: { doorbell: true },
        do: [{ announce: { group: "inside", source: "Radio", volume: 45, seconds: 8 } }],
      },
    ]);

    await page.goto(`${box.url}/#/settings/scenes`);
    await button(page, "Add a scene").tap();
    await field(page, "Name").fill("Gong");
    await choose(page, "Action", "Announce");
    await page.getByText("Only in some rooms").tap();
    await button(page, "Bedroom").tap();
    await choose(page, "Source", "Radio");
    await save(page);
    await page.goto(`${box.url}/#`);
    await button(page, "Gong").tap();
    await box.until("/api/zones/house-2", { power: true, source: 2 });
  });
});
