import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import type { Page } from "playwright-core";
import { serve } from "../support/command-line.js";
import { eventually } from "../support/processes.js";
import { newOwner } from "../system/update/signing.js";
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

/** The installer's screens keep what is typed, and speak the installer's language. */

const PHRASE = "a long phrase";
const OWNER = { Authorization: `Bearer ${PHRASE}` };
const on = (zone: string) => ({ zone, set: { power: true } });
const gone = (page: Page) => page.getByRole("dialog").waitFor({ state: "hidden" });
const upload = (page: Page, label: string, text: string) =>
  field(page, label).setInputFiles({ name: "chosen", mimeType: "text/plain", buffer: Buffer.from(text) });

/** A port that takes connections, and says nothing. */
async function silentPort() {
  const server = createServer((socket) => socket.on("error", () => {}).resume()).unref();
  await once(server.listen(0, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}

async function fillNewScene(page: Page, name: string) {
  await button(page, "Add a scene").tap();
  await field(page, "Name").fill(name);
  await choose(page, "Room", "Kitchen");
  await choose(page, "Set", "Power");
  await choose(page, "Power", "On");
}

async function logIn(page: Page, password: string) {
  await field(page, "Password").fill(password);
  await button(page, "Log in").tap();
}

describeOnPhones("the installer's screens", (open) => {
  async function openAt(screen: string, sections = {}) {
    const box = await serveRack(sections);
    const page = await open(`${box.url}/#/settings/${screen}`, { viewport: { width: 360, height: 740 } });
    return {
      box,
      page,
      questions: questionsOf(page),
      go: (next: string) => page.goto(`${box.url}/#/settings/${next}`),
    };
  }

  test("H1: Back and Escape close a form, and ask first if it was changed", async () => {
    const { page, questions } = await openAt("groups");
    const back = () => page.evaluate(() => history.back());
    await entry(page, "Inside").tap();
    await field(page, "Name").waitFor();
    await back();
    await gone(page);
    await entry(page, "Inside").tap();
    await field(page, "Name").fill("Indoors");
    questions.agrees = false;
    for (const [index, leave] of [
      back,
      () => page.keyboard.press("Escape"),
      () => page.keyboard.press("Escape"),
    ].entries()) {
      await leave();
      await eventually(() => expect(questions.asked).toHaveLength(index + 1));
      await field(page, "Name").click();
      await hasValue(field(page, "Name"), "Indoors");
    }
    questions.agrees = true;
    await back();
    await gone(page);
    await entry(page, "Inside").tap();
    await hasValue(field(page, "Name"), "Inside");
  });

  test("H2: edits of different things merge, also after a lost answer, and only a clash asks", async () => {
    const { box, page, questions, go } = await openAt("scenes");
    await fillNewScene(page, "Mine");
    await box.request("PUT", "/api/scenes/theirs", {});
    await page.route(/config\?prune/, (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await button(page, "Save").tap();
    await sees(page, "cannot be reached");
    await save(page);

    await go("sources");
    await field(page, "Name of Radio").fill("Wireless");
    await go("amplifiers");
    await entry(page, "House").tap();
    await field(page, "Name").fill("Loft");
    await save(page);
    await go("sources");
    await button(page, "Save").waitFor();
    await save(page);
    expect(await settingsOf(box)).toMatchObject({
      scenes: [{ id: "theirs" }, { id: "mine" }],
      devices: [{ name: "Loft", sources: [{ name: "Wireless" }] }, {}],
    });
    expect(questions.asked).toEqual([]);

    await go("general");
    await field(page, "Name").fill("Mine");
    await box.request("PUT", "/api/config", { ...(await settingsOf(box)), name: "Theirs" });
    questions.agrees = false;
    await button(page, "Save").tap();
    await eventually(() => expect(questions.asked).toEqual([expect.stringContaining("Someone else")]));
    await hasValue(field(page, "Name"), "Mine");
    expect((await settingsOf(box)).name).toBe("Theirs");
  });

  test("H3: what is typed during a slow save is kept, and a reload warns of it", async () => {
    const { box, page, questions, go } = await openAt("groups");
    async function saveWhileTyping(label: string, text: string) {
      const typed = page.route(
        /config\?prune/,
        (route) =>
          field(page, label)
            .fill(text)
            .then(() => route.continue()),
        { times: 1 },
      );
      await typed;
      await Promise.all([page.waitForResponse(/config\?prune/), button(page, "Save").tap()]);
      await page.locator(".primary:not(.busy)").waitFor();
      await hasValue(field(page, label), text);
    }
    await entry(page, "Inside").tap();
    await field(page, "Name").fill("In");
    await saveWhileTyping("Name", "Indoors");
    await save(page);
    await go("rooms");
    await field(page, "Name of Kitchen").fill("Galley");
    await saveWhileTyping("Max volume of Bedroom", "44");
    questions.agrees = false;
    await page.evaluate(() => void setTimeout(() => location.reload()));
    await eventually(() => expect(questions.asked).toEqual(["beforeunload"]));
    await save(page);
    expect(await settingsOf(box)).toMatchObject({
      groups: [{ name: "Indoors" }],
      zones: [{ name: "Galley" }, { maxVolume: 44 }, {}],
    });
  });

  test("H4: a new password ends streams and shows the login form, and an edit survives it", async () => {
    const { box, page } = await openAt("groups");
    const [guest, monitor] = [await open(box.url), await open(`${box.url}/#/settings/wire-monitor`)];
    await card(guest, "Kitchen").waitFor();
    await button(monitor, "Pause").waitFor();
    await entry(page, "Inside").tap();
    await field(page, "Name").fill("Indoors");
    await box.request("PUT", "/api/password", { password: PHRASE });
    await sees(monitor, "Enter the password");
    await button(page, "Save").tap();
    await logIn(page, PHRASE);
    await hasValue(field(page, "Name"), "Indoors");
    await save(page);

    const { body } = await box.request("GET", "/api/config", undefined, OWNER);
    expect(body.groups[0].name).toBe("Indoors");
    await box.request("PUT", "/api/config", { ...body, control: "password" }, OWNER);
    await sees(guest, "Enter the password");
  });

  test("H5: a faulty field is unfolded, an action moves twice, and a trigger's old value is cleared", async () => {
    const scenes = [{ id: "evening", name: "Evening", do: ["house-1", "house-2", "cinema-1"].map(on) }];
    const rules = [{ when: { zone: "house-1", changes: "power", to: true }, do: [on("house-2")] }];
    const { box, page, go } = await openAt("scenes", { scenes, rules });
    await entry(page, "Evening").tap();
    const cinema = page.locator("details", { hasText: "Cinema: power" });
    await cinema.locator("summary").tap();
    for (let moves = 0; moves < 2; moves++) await button(page, "Move up").tap();
    await choose(cinema, "Also set", "Volume");
    await cinema.locator("summary").tap();
    await button(page, "Save").tap();
    await field(cinema, "Volume").fill("20");
    await save(page);
    await go("rules");
    await entry(page, "Power changes").tap();
    await choose(page, "Control", "Volume");
    await save(page);
    const settings = await settingsOf(box);
    expect(settings.scenes[0].do.map(({ zone }) => zone)).toEqual(["cinema-1", "house-1", "house-2"]);
    expect(settings.rules[0].when).toEqual({ zone: "house-1", changes: "volume" });
  });

  test("H6, H7: a capture is kept with its gaps marked, and an old reply is cleared", async () => {
    const { page, go } = await openAt("console");
    await choose(page, "Command", "Set bass");
    await choose(page, "Zone", "Kitchen");
    await field(page, "Bass").fill("3");
    await button(page, "Send").tap();
    await sees(page, "Outcome");
    await choose(page, "Command", "Set treble");
    await page.getByText("Outcome").waitFor({ state: "hidden" });

    await go("health");
    await sees(page, "Uptime");
    await go("wire-monitor");
    await sees(page, "setBass");
    const gaps = (count: number) =>
      eventually(async () => expect(await page.getByText("was not watched").count()).toBe(count));
    await gaps(1);
    for (const value of [true, false])
      await page.evaluate(
        (value) =>
          Object.defineProperty(document, "hidden", { value, configurable: true }).dispatchEvent(
            new Event("visibilitychange"),
          ),
        value,
      );
    await gaps(2);
  });

  test("H8, H11: MQTT keeps its settings while it is off, and is not green while it connects", async () => {
    const mqtt = { host: "127.0.0.1", port: await silentPort(), topic: "rack" };
    const { box, page } = await openAt("mqtt", { mqtt });
    for (const expected of [{ ...mqtt, enabled: false }, mqtt]) {
      await page.getByRole("switch", { name: "Connect to a broker" }).tap();
      await save(page);
      expect((await settingsOf(box)).mqtt).toEqual(expected);
    }
    await page.locator(".status:not(.good)", { hasText: "Connecting" }).waitFor();
  });

  test("H9, G6: detection says why it cannot start and stops when told, and a port that exists is offered", async () => {
    const port = await silentPort();
    const { box, page } = await openAt("amplifiers", {
      ports: [...RACK.ports, { id: "tcp5", type: "tcp", host: "127.0.0.1", port }],
    });
    await button(page, "Add an amplifier").tap();
    await choose(page, "Kind", "Network");
    await field(page, "Host").fill("127.0.0.1");
    await sees(page, "give the host and the network port");
    await field(page, "Network port").fill(`${port}`);
    await button(page, "Use it").tap();
    await field(page, "Host").waitFor({ state: "hidden" });
    await Promise.all([page.waitForRequest(/detect/), button(page, "Detect").tap()]);
    await Promise.all([
      page.waitForResponse((response) => response.request().method() === "DELETE"),
      button(page, "Stop").tap(),
    ]);
    expect((await box.request("POST", "/api/detect", { id: "nowhere" })).status).toBe(422);
    await choose(page, "Model", "Russound ST2");
    await sees(page, "This model cannot be detected");
  });

  test("H10, G5: faults are told in the form's words and units, and keys are offered", async () => {
    const { box, page, go } = await openAt("mqtt", {
      ports: [
        ...RACK.ports,
        { id: "rnet", type: "simulator" },
        { id: "tcp5", type: "serial", path: "/nowhere/tty" },
      ],
      devices: [
        ...RACK.devices,
        { id: "tuner", model: "russound-st2", port: "rnet" },
        { id: "shed", model: "htd-mca66", port: "tcp5" },
      ],
      rules: [{ when: { zone: "house-1", changes: "source", to: 2 }, do: [on("house-2")] }],
    });
    await page.getByRole("switch", { name: "Connect to a broker" }).tap();
    await field(page, "Broker").fill("http://127.0.0.1");
    await button(page, "Save").tap();
    await sees(page, "The MQTT connection, Broker: must be a host name");
    await go("health");
    await sees(page, "Port /nowhere/tty is down");
    expect(await page.getByText("tcp5", { exact: false }).and(page.locator("h3, small.failed")).count()).toBe(
      0,
    );
    await go("rules");
    await sees(page, "Source changes to Radio in Kitchen");
    await button(page, "Add a rule").tap();
    await choose(page, "Trigger", "A keypad's key");
    await choose(page, "Key", "Favorite 1");
    await button(page, "Close").tap();
    await gone(page);
    await page.goto(`${box.url}/#/zones/tuner-1`);
    await field(page, "Frequency").fill("99.6");
    await field(page, "Frequency").blur();
    await sees(page, "87.5 to 107.9 MHz in steps of 0.2");
  });

  test("H11: a private key is not uploaded, and a public key is not replaced unasked", async () => {
    const box = await serve();
    const page = await open(`${box.url}/#/settings/firmware`);
    const questions = questionsOf(page);
    const posts: string[] = [];
    page.on("request", (request) => request.method() !== "GET" && posts.push(request.method()));
    const newKey = () => upload(page, "Public key", Buffer.from(newOwner().key).toString("hex"));
    await newKey();
    await upload(page, "Firmware image", "-----BEGIN PRIVATE KEY-----");
    await sees(page, "not a signed firmware image");
    questions.agrees = false;
    await newKey();
    await eventually(() => expect(questions.asked).toEqual([expect.stringContaining("Replace the key?")]));
    expect(posts).toEqual(["PUT"]);
  });

  test("H11: a limit is offered only where it can be kept, and a room's name has room", async () => {
    const { page } = await openAt("rooms", {
      devices: [RACK.devices[0], { id: "cinema", model: "cambridge-751r", port: "lan", zones: 1 }],
    });
    await field(page, "Name of Kitchen").fill("Master bedroom");
    expect(
      await field(page, "Name of Kitchen").evaluate((input) => input.scrollWidth <= input.clientWidth),
    ).toBe(true);
    expect([
      await field(page, "Max volume of Cinema").isEnabled(),
      await field(page, "Max volume of Kitchen").isEnabled(),
    ]).toEqual([false, true]);
  });

  test("G2, G7: a scene keeps its source by name in another room, and gives a group's rooms one volume", async () => {
    const devices = [
      RACK.devices[0],
      { id: "cinema", model: "htd-lync6", port: "lan", zones: 1, sources: [{ source: 5, name: "Radio" }] },
    ];
    const { box, page } = await openAt("scenes", {
      devices,
      scenes: [{ id: "news", do: [{ zone: "house-1", set: { source: 2 } }] }],
    });
    await entry(page, "news").tap();
    await page.locator("summary").tap();
    await field(page, "Room").selectOption({ index: 4 });
    await button(page, "Add an action").tap();
    const second = page.locator("details").nth(1);
    await choose(second, "Action", "Set a group");
    await choose(second, "Group", "Inside");
    await choose(second, "Set", "Volume");
    await field(second, "Volume").fill("40");
    await page.getByRole("switch", { name: "Locked" }).tap();
    await save(page);
    expect((await settingsOf(box)).scenes).toEqual([
      {
        id: "news",
        locked: true,
        do: [
          { zone: "cinema-1", set: { source: "Radio" } },
          { group: "inside", set: { volumeEach: 40 } },
        ],
      },
    ]);
  });

  test("G3, G4: what would be lost is named first, passing through a model loses nothing, and a save can be undone", async () => {
    const house = {
      ...RACK.devices[0],
      name: "House",
      zones: undefined,
      sources: [{ source: 9, name: "Jukebox" }],
    };
    const sections = {
      devices: [house, RACK.devices[1]],
      zones: [{ id: "house-5", name: "Nursery", maxVolume: 20 }],
      scenes: [{ id: "dinner", name: "Dinner", do: [{ group: "inside", set: { power: true } }] }],
    };
    const { box, page, questions, go } = await openAt("amplifiers", sections);
    const before = await settingsOf(box);
    await entry(page, "House").tap();
    for (const model of ["Russound CAS44", "HTD Lync 6"]) await choose(page, "Model", model);
    await save(page);
    expect([questions.asked, await settingsOf(box)]).toEqual([[], before]);

    await entry(page, "House").tap();
    await choose(page, "Model", "Russound CAS44");
    await save(page);
    expect(questions.asked.pop()).toMatch(/Jukebox[^]*Nursery will lose its max volume \(20\)/);
    await button(page, "Undo").tap();
    await box.until("/api/config", before);

    await entry(page, "wire").tap();
    await button(page, "Delete").tap();
    await sees(page, "House uses this port");
    await button(page, "Close").tap();
    await gone(page);
    await go("groups");
    await entry(page, "Inside").tap();
    questions.agrees = false;
    await button(page, "Delete").tap();
    await eventually(() =>
      expect(questions.asked).toEqual([expect.stringContaining("Dinner will be deleted")]),
    );
    expect(await settingsOf(box)).toEqual(before);
  });
});
