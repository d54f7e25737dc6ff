import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { serve, simulate } from "../support/command-line.js";
import { eventually } from "../support/processes.js";
import {
  button,
  card,
  choose,
  describeOnPhones,
  entry,
  field,
  hasValue,
  RACK,
  save,
  sees,
  serveRack,
  settingsOf,
} from "./phone.js";

const EMPTY = { version: 1, ports: [], devices: [] };

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

describeOnPhones("the installer's settings", (open) => {
  async function detectAt(port: number) {
    const box = await serve(EMPTY);
    const page = await open(box.url);
    await page.getByRole("link", { name: "Add an amplifier" }).tap();
    await button(page, "Add an amplifier").tap();
    await choose(page, "Kind", "Network");
    await field(page, "Host").fill("127.0.0.1");
    await field(page, "Network port").fill(`${port}`);
    await button(page, "Detect").tap();
    return { box, page };
  }

  test("an amplifier is detected and added, and its rooms appear", async () => {
    const amplifier = await simulate("arcam-avr450");
    const { box, page } = await detectAt(amplifier.port);
    await page.getByText("Found Arcam AVR450").waitFor({ timeout: 90_000 });
    await field(page, "Name").fill("Front room");
    await field(page, "Zones").fill("1");
    await save(page);
    expect(await settingsOf(box)).toMatchObject({
      ports: [{ id: "tcp", type: "tcp", host: "127.0.0.1", port: amplifier.port }],
      devices: [{ id: "front-room", name: "Front room", model: "arcam-avr450", port: "tcp" }],
    });
    await sees(page, "Online");
    await page.goto(`${box.url}/#`);
    await card(page, "Front room").waitFor();
  });

  test("a detection that finds nothing says why", async () => {
    const { page } = await detectAt(await freePort());
    await sees(page, "The port cannot be used");
  });

  test("a refusal names the field, and what was typed stays", async () => {
    const page = await open(`${(await serveRack()).url}/#/settings/amplifiers`);
    await entry(page, "House").tap();
    await field(page, "Zones").fill("9");
    await button(page, "Save").tap();
    await sees(page, "The amplifier house, Zones: must be at most 6");
    await hasValue(field(page, "Zones"), 9);
  });

  test("deleting an amplifier takes its rooms out of everything else", async () => {
    const box = await serveRack();
    const page = await open(`${box.url}/#/settings/amplifiers`);
    await entry(page, "House").tap();
    await button(page, "Delete").tap();
    await box.until("/api/config", { devices: [{ id: "cinema" }], zones: [], groups: [] });
  });

  test("rooms and sources are named, hidden and limited, beside an edit from elsewhere", async () => {
    const box = await serveRack();
    const page = await open(`${box.url}/#/settings/rooms`);
    await field(page, "Name of Kitchen").fill("Galley");
    await field(page, "Max volume of Kitchen").fill("75");
    await field(page, "Show Bedroom").tap();
    await field(page, "Show Attic").tap();
    await box.request("PUT", "/api/scenes/now", {});
    await save(page);
    await page.goto(`${box.url}/#/settings/sources`);
    await field(page, "Name of BD").fill("Films");
    await field(page, "Show VCR").tap();
    await save(page);
    const { zones, scenes } = await settingsOf(box);
    expect(zones).toEqual([
      { id: "house-1", name: "Galley", maxVolume: 75 },
      { id: "house-2", name: "Bedroom", maxVolume: 60, hidden: true },
      { id: "house-3", name: "Attic" },
    ]);
    expect(scenes).toHaveLength(1);
    const cinema = await box.zone("cinema-1");
    expect([cinema.sources[1], cinema.hiddenSources]).toEqual(["Films", [cinema.sources.indexOf("VCR") + 1]]);
  });

  test("IR learning: press a key, choose an action, save", async () => {
    const box = await serveRack();
    const code = { protocol: "rc5", address: 5, command: 12 };
    async function press(toggle: number) {
      const { timings } = (await box.request("POST", "/api/ir/send", { ...code, toggle })).body;
      await box.request("POST", "/api/ir/receive", { timings });
    }
    const page = await open(`${box.url}/#/settings/rules`);
    await button(page, "Learn a key").tap();
    await sees(page, "Press the key now");
    let presses = 0;
    await eventually(async () => {
      await press(presses++ % 2);
      await page.getByText("Key learned").waitFor({ timeout: 1000 });
    });
    await choose(page, "Room", "Bedroom");
    await choose(page, "Set", "Power");
    await choose(page, "Power", "On");
    await choose(page, "Also set", "Source");
    await choose(page, "Source", "Radio");
    await save(page);
    expect((await settingsOf(box)).rules).toEqual([
      { when: { ir: code }, do: [{ zone: "house-2", set: { power: true, source: "Radio" } }] },
    ]);
    await press(presses % 2);
    await box.until("/api/zones/house-2", { power: true, source: 2 });
  });

  test("a group, a scene, a rule and a remote are made from forms", async () => {
    const box = await serveRack({ groups: [] });
    const page = await open(`${box.url}/#/settings/groups`);
    await button(page, "Add a group").tap();
    await field(page, "Name").fill("Ground floor");
    for (const room of ["Cinema", "Kitchen"]) await button(page, room).tap();
    await save(page);

    await page.goto(`${box.url}/#/settings/scenes`);
    await button(page, "Add a scene").tap();
    await field(page, "Name").fill("Quiet");
    await choose(page, "Action", "Set a group");
    await choose(page, "Group", "Ground floor");
    await choose(page, "Set", "Volume step");
    await field(page, "Volume step").pressSequentially("-10");
    await button(page, "Add an action").tap();
    const second = page.locator("details").nth(1);
    await choose(second, "Action", "Send a command");
    await choose(second, "Amplifier", "House");
    await choose(second, "Command", "Set bass");
    await choose(second, "Zone", "Kitchen");
    await field(second, "Bass").fill("0");
    await save(page);

    await page.goto(`${box.url}/#/settings/rules`);
    await button(page, "Add a rule").tap();
    await choose(page, "Trigger", "A room changes");
    await choose(page, "Action", "Run a scene");
    await choose(page, "Scene", "Quiet");
    await choose(page, "Room", "Bedroom");
    await choose(page, "Control", "Power");
    await choose(page, "To", "Off");
    await save(page);

    await page.goto(`${box.url}/#/settings/remotes`);
    await button(page, "Add a remote").tap();
    await choose(page, "Remote", "Arcam");
    await choose(page, "Room", "Kitchen");
    await save(page);

    expect(await settingsOf(box)).toEqual({
      ...RACK,
      groups: [{ id: "ground-floor", name: "Ground floor", zones: ["cinema-1", "house-1"] }],
      scenes: [
        {
          id: "quiet",
          name: "Quiet",
          do: [
            { group: "ground-floor", set: { volumeStep: -10 } },
            { device: "house", command: "setBass", parameters: { zone: 1, bass: 0 } },
          ],
        },
      ],
      rules: [{ when: { zone: "house-2", changes: "power", to: false }, do: [{ scene: "quiet" }] }],
      remotes: [{ map: "arcam", zone: "house-1" }],
    });
  });

  test("MQTT, a shared port and the Axium server are switched on, and tell how they fare", async () => {
    const box = await serveRack();
    const [broker, share, axium] = [await freePort(), await freePort(), await freePort()];
    const page = await open(`${box.url}/#/settings/mqtt`);
    await page.getByRole("switch", { name: "Connect to a broker" }).tap();
    await field(page, "Broker").fill("127.0.0.1");
    await field(page, "Port").fill(`${broker}`);
    await save(page);
    await page.locator(".status.failed").waitFor();

    await page.goto(`${box.url}/#/settings/shared-ports`);
    await button(page, "Share a port").tap();
    await choose(page, "Port", "wire");
    await field(page, "TCP port").fill(`${share}`);
    await save(page);
    await sees(page, "0 clients");

    await page.goto(`${box.url}/#/settings/axium-server`);
    await page.getByRole("switch", { name: "Answer as an Axium amplifier" }).tap();
    await field(page, "TCP port").fill(`${axium}`);
    for (const room of ["Bedroom", "Kitchen"]) await button(page, room).tap();
    await save(page);
    expect(await settingsOf(box)).toEqual({
      ...RACK,
      mqtt: { host: "127.0.0.1", port: broker },
      shares: [{ port: "wire", listen: share }],
      axiumServer: { listen: axium, zones: ["house-2", "house-1"] },
    });
  });

  test("once a password is set, the settings are behind it", async () => {
    const box = await serveRack();
    const page = await open(`${box.url}/#/settings/password`);
    await field(page, "New password").fill("correct horse");
    await field(page, "Once more").fill("correct house");
    await button(page, "Set password").tap();
    await sees(page, "The two passwords differ");
    await field(page, "Once more").fill("correct horse");
    await button(page, "Set password").tap();
    await button(page, "Log out").tap();
    await sees(page, "Enter the password");
    await field(page, "Password").fill("correct horse");
    await button(page, "Log in").tap();
    await button(page, "Change password").waitFor();
  });
});
