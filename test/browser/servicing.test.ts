import { readFileSync } from "node:fs";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import type { Page } from "playwright-core";
import { serve } from "../support/command-line.js";
import { eventually } from "../support/processes.js";
import { VirtualBroker } from "../support/virtual-broker.js";
import {
  button,
  card,
  choose,
  describeOnPhones,
  entry,
  field,
  hasValue,
  questionsOf,
  RACK,
  save,
  sees,
  serveRack,
  settingsOf,
} from "./phone.js";

const EMPTY = { version: 1, ports: [], devices: [] };
const PHRASE = "a long phrase";
const SMALL = { viewport: { width: 360, height: 740 } };

/** The tests' own broker, on a real loopback port. */
async function startBroker() {
  const server = createServer().unref();
  const listen = (_port: number, { onConnection }) =>
    server.on("connection", (socket) => {
      const client = onConnection({
        read(into: Uint8Array, offset: number, length: number) {
          const bytes = socket.read(Math.min(length, socket.readableLength)) ?? [];
          into.set(bytes, offset);
          return bytes.length;
        },
        write: (from: Uint8Array, offset: number, length: number) => (
          socket.write(from.slice(offset, offset + length)),
          length
        ),
        close: () => socket.destroy(),
      });
      socket
        .on("readable", () => client.onReadable())
        .on("close", () => client.onClose())
        .on("error", () => {});
    });
  const broker = new VirtualBroker({ listen } as any);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { broker, port: (server.address() as AddressInfo).port };
}

/** The ids that Home Assistant gives the entities which both makes have. */
function entityIds({ retained }: VirtualBroker): string[] {
  const configs = [...retained]
    .filter(([topic]) => topic.endsWith("/config"))
    .map(([, payload]) => JSON.parse(payload).cmps);
  return configs
    .flatMap((entities) =>
      ["power", "volume", "source", "mute", "scene", "allOff"].flatMap((name) => entities[name] ?? []),
    )
    .map((entity) => `${entity.uniq_id} ${entity.def_ent_id}`)
    .sort();
}

async function backUp(page: Page) {
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download").tap()]);
  return readFileSync(await download.path());
}

const restore = (page: Page, buffer: Buffer) =>
  field(page, "Restore").setInputFiles({ name: "backup.json", mimeType: "application/json", buffer });

/** Runs each scene from the page in a silent house, and tells what each room then plays. */
async function scenesHeard(box, page: Page) {
  await page.goto(`${box.url}/#`);
  const heard = {};
  for (const scene of ["Dinner", "Party"]) {
    for (const [name, route] of [
      ["All off", /all-off/],
      [scene, /scenes\//],
    ] as const)
      await Promise.all([page.waitForResponse(route, { timeout: 60_000 }), button(page, name).tap()]);
    const zones = (await box.request("GET", "/api/zones")).body.filter(({ power }) => power);
    heard[scene] = zones.map(({ id, name, sources, source }) => `${id} ${name} ${sources[source - 1]}`);
  }
  return heard;
}

describeOnPhones("servicing", (open) => {
  test("two CAV6.6 are replaced by a Lync 12, and then the box, with the same scenes and entities", async () => {
    const { broker, port } = await startBroker();
    const sources = (...names: string[]) => names.map((name, index) => ({ source: index + 1, name }));
    const old = await serve({
      version: 1,
      ports: [{ id: "rack", type: "simulator" }],
      devices: [
        {
          id: "down",
          name: "Downstairs",
          model: "russound-cav66",
          port: "rack",
          sources: sources("Radio", "TV"),
        },
        {
          id: "up",
          name: "Upstairs",
          model: "russound-cav66",
          port: "rack",
          address: 2,
          sources: sources("TV", "Radio", "Phono"),
        },
      ],
      zones: [
        { id: "down-1", name: "Kitchen" },
        { id: "up-5", name: "Nursery", maxVolume: 20 },
      ],
      groups: [{ id: "both", name: "Both", zones: ["down-2", "up-1"] }],
      scenes: [
        {
          id: "dinner",
          name: "Dinner",
          do: [
            { zone: "down-1", set: { power: true, source: 1 } },
            { zone: "up-5", set: { power: true, source: 1 } },
          ],
        },
        {
          id: "party",
          name: "Party",
          do: [
            { group: "both", set: { power: true, source: "Radio" } },
            { zone: "up-6", set: { power: true, source: 3 } },
          ],
        },
      ],
      mqtt: { host: "127.0.0.1", port, username: "box", password: "hunter2" },
    });
    await old.until("/api/zones/up-6", { power: false });
    const page = await open(old.url, SMALL);
    const questions = questionsOf(page);
    const heard = await scenesHeard(old, page);
    expect(heard).toEqual({
      Dinner: ["down-1 Kitchen Radio", "up-5 Nursery TV"],
      Party: ["down-2 Downstairs 2 Radio", "up-1 Upstairs 1 Radio", "up-6 Upstairs 6 Phono"],
    });
    await eventually(() => expect(entityIds(broker)).toHaveLength(12 * 4 + 3));
    const entities = entityIds(broker);

    await page.goto(`${old.url}/#/settings/amplifiers`);
    await button(page, "Add an amplifier").tap();
    await choose(page, "Port", "rack");
    await choose(page, "Model", "HTD Lync 12");
    for (const name of ["Downstairs", "Upstairs"]) await button(page, name).tap();
    await choose(page, "Radio", "Input 7");
    await save(page);
    expect(questions.asked).toEqual([
      "Save?\n\n• The amplifier Downstairs will be deleted\n• The amplifier Upstairs will be deleted",
    ]);
    await old.until("/api/zones/up-5", {
      online: true,
      wiredTo: "htd-lync-11",
      controls: { volume: { limit: 20 } },
    });
    expect(await scenesHeard(old, page)).toEqual(heard);
    await eventually(() => expect([...broker.retained.values()].join()).not.toContain("CAV"));
    expect(entityIds(broker)).toEqual(entities);

    await page.goto(`${old.url}/#/settings/backup`);
    const backup = await backUp(page);
    await old.stop();
    broker.retained.clear();
    const box = await serve(EMPTY);
    await page.goto(`${box.url}/#/settings/backup`);
    await restore(page, backup);
    await choose(page, "This box", "Replaces it");
    await field(page, "MQTT password").fill("hunter2");
    await button(page, "Restore").tap();
    await box.until("/api/zones/up-5", { online: true });
    expect(await scenesHeard(box, page)).toEqual(heard);
    await eventually(() => expect(entityIds(broker)).toEqual(entities));
    expect([
      [...broker.clients][0].password,
      (await box.request("GET", "/api/system")).body.warnings,
    ]).toEqual(["hunter2", []]);
  }, 240_000);

  test("G8, G9: a copy keeps its own identity and topic, and is asked for the password that its rooms need", async () => {
    const box = await serve(EMPTY);
    const page = await open(`${box.url}/#/settings/backup`, SMALL);
    const mqtt = { host: "127.0.0.1", enabled: false };
    await restore(
      page,
      Buffer.from(
        JSON.stringify({
          ...RACK,
          identity: "another",
          control: "password",
          mqtt: { ...mqtt, topic: "rack" },
        }),
      ),
    );
    await choose(page, "This box", "Is a copy");
    await field(page, "New password").fill(PHRASE);
    await button(page, "Restore").tap();
    await sees(page, "Settings restored");
    const { body } = await box.request("GET", "/api/config", undefined, {
      Authorization: `Bearer ${PHRASE}`,
    });
    expect(body).toEqual({ ...RACK, control: "password", commands: "password", mqtt });
  });

  test("a room is moved, and the history and the support file say who switched it on", async () => {
    const when = { zone: "cinema-1", changes: "power", to: true };
    const box = await serveRack({
      rules: [{ name: "Doorbell", when, do: [{ zone: "house-2", set: { power: true } }] }],
    });
    const page = await open(`${box.url}/#/settings/rooms`, SMALL);
    await page.getByText("Move a room").tap();
    await choose(page, "Room", "Bedroom");
    await choose(page, "Is wired to", "Zone 3 of House");
    await save(page);
    expect((await settingsOf(box)).zones).toEqual([RACK.zones[0], { ...RACK.zones[1], wiredTo: "house-3" }]);
    await box.set("cinema-1", { power: false });
    await box.set("cinema-1", { power: true });
    await page.goto(`${box.url}/#/settings/history`);
    await sees(page, "Kitchen came on just now, from 127.0.0.1");
    await choose(page, "Room", "Bedroom");
    await sees(page, "Bedroom came on just now, by the rule Doorbell");
    expect(await page.getByText("Kitchen came on").count()).toBe(0);

    await page.goto(`${box.url}/#/settings/health`);
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      button(page, "Save support file").tap(),
    ]);
    const { history } = JSON.parse(readFileSync(await download.path(), "utf8"));
    expect(history).toContainEqual(
      expect.objectContaining({ zone: "house-2", by: { kind: "rule", name: "Doorbell" } }),
    );
  });

  test("the first password guards native commands, and a pass's link shows its own rooms until it is ended", async () => {
    const box = await serveRack({
      scenes: ["Quiet", "Loud"].map((name) => ({
        id: name,
        name,
        do: [{ zone: "house-1", set: { volume: 10 } }],
      })),
    });
    const page = await open(`${box.url}/#/settings/password`, SMALL);
    for (const label of ["New password", "Once more"]) await field(page, label).fill(PHRASE);
    await button(page, "Set password").tap();
    await button(page, "Log out").waitFor();
    expect(
      (await box.request("POST", "/api/devices/house/commands/setBass", { zone: 1, bass: 1 })).status,
    ).toBe(401);
    await page.goto(`${box.url}/#/settings/general`);
    await page.getByRole("switch", { name: "Rooms need the password too" }).tap();
    await save(page);
    await page.goto(`${box.url}/#/settings/passes`);
    await button(page, "Add a pass").tap();
    await field(page, "Name").fill("Cook");
    for (const name of ["Kitchen", "Quiet"]) await button(page, name).tap();
    await save(page);
    await entry(page, "Cook").tap();
    await button(page, "New link").tap();

    const cook = await open((await page.getByText("/pass/").textContent())!, SMALL);
    await cook.getByRole("heading", { name: "Cook" }).waitFor();
    await button(cook, "Quiet").tap();
    await hasValue(field(card(cook, "Kitchen"), "Kitchen volume"), 10);
    expect(await cook.getByRole("article").count()).toBe(1);
    expect(await cook.getByText(/Loud|All off|Save scene|Undo/).count()).toBe(0);
    await button(page, "End link").tap();
    await sees(page, "Its link has been ended");
    await sees(cook, "Enter the password");
  });
});
