import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import type { Page } from "playwright-core";
import { bose, nec, receive } from "../ir/signals.js";
import { eventually } from "../support/processes.js";
import { button, choose, describeOnPhones, field, sees, serveRack } from "./phone.js";

const SMALL_PHONE = { viewport: { width: 360, height: 740 } };
const necCode = (command: number) => ({ protocol: "nec", address: 4, command });
const settingsOf = async (box) => (await box.request("GET", "/api/config")).body;

const FLIPPER_FILE = `Filetype: IR signals file
Version: 1
#
name: Power
type: parsed
protocol: SIRC
address: 01 00 00 00
command: 15 00 00 00
#
name: Vol_up
type: raw
frequency: 38000
duty_cycle: 0.330000
data: ${bose(3).join(" ")}
#
name: Red
type: parsed
protocol: Kaseikyo
address: 80 02 20 00
command: D0 03 00 00
`.replaceAll("\n", "\r\n");

async function save(page: Page) {
  await button(page, "Save").tap();
  await button(page, "Save").waitFor({ state: "hidden" });
}

const chooseFile = (page: Page, text: string) =>
  field(page, "Flipper file").setInputFiles({
    name: "TV.ir",
    mimeType: "text/plain",
    buffer: Buffer.from(text),
  });

describeOnPhones("remotes", (open) => {
  async function startTeaching() {
    const box = await serveRack();
    const page = await open(`${box.url}/#/settings/remotes`, SMALL_PHONE);
    await button(page, "Teach a remote").tap();
    await choose(page, "Room", "Kitchen");
    /** The page may show its prompt before the box is listening. */
    const press = (timings: number[], then: string) =>
      eventually(async () => {
        await page.waitForTimeout(400);
        await box.request("POST", "/api/ir/receive", { timings });
        await page.getByText(then).waitFor({ timeout: 3000 });
      }, 30_000);
    return { box, page, press };
  }

  test("a room is taught in one go, and is saved as one remote", async () => {
    const { box, page, press } = await startTeaching();
    await sees(page, "Press the key for Power");
    await press(nec(4, 8), "Press the key for Volume up");
    await press(nec(4, 8), "That key is Power. Press the key for Volume up");
    await press(nec(4, 2), "Press the key for Volume down");
    await press(nec(4, 3), "Press the key for Mute");
    await press(bose(1), "Press the same key once more");
    await press(bose(129), "Press the key for Streamer");
    await button(page, "Skip Streamer").tap();
    await press(nec(4, 17), "Press the key for TV");
    await save(page);

    const [first, second] = [1, 129].map((command) => receive(bose(command)).code as any);
    const { remotes, rules } = await settingsOf(box);
    expect(rules).toBeUndefined();
    expect(remotes).toEqual([
      {
        zone: "house-1",
        keys: [
          { ir: necCode(8), set: { power: "toggle" } },
          { ir: necCode(2), set: { volumeStep: 2 } },
          { ir: necCode(3), set: { volumeStep: -2 } },
          { ir: { ...first, alternate: second.signature }, set: { mute: "toggle" } },
          { ir: necCode(17), set: { source: "Radio" } },
        ],
      },
    ]);
    await box.request("POST", "/api/ir/receive", { timings: nec(4, 17) });
    await box.until("/api/zones/house-1", { source: 2 });
  });

  test("a Flipper file fills in the keys that it names, and offers the others", async () => {
    const { box, page } = await startTeaching();
    await chooseFile(page, "not a remote");
    await sees(page, "TV.ir: This is not a Flipper .ir file");
    await chooseFile(page, FLIPPER_FILE);
    await sees(page, "Sony 1 21");
    await page.getByRole("button", { name: /^Mute/ }).tap();
    await choose(page, "Key in the file", "Red");
    await sees(page, "Kaseikyo 8 61");
    await save(page);
    expect((await settingsOf(box)).remotes[0].keys).toEqual([
      { ir: { protocol: "sony", address: 1, command: 21, bits: 12 }, set: { power: "toggle" } },
      { ir: receive(bose(3)).code, set: { volumeStep: 2 } },
      { ir: { protocol: "kaseikyo", vendor: 0x2002, address: 8, command: 0x3d }, set: { mute: "toggle" } },
    ]);
  });

  test("a scene sends a pasted code, and one that cannot be read is refused with the reason", async () => {
    const box = await serveRack();
    const page = await open(`${box.url}/#/settings/scenes`, SMALL_PHONE);
    await button(page, "Add a scene").tap();
    await field(page, "Name").fill("TV");
    await choose(page, "Action", "Send an IR code");
    await chooseFile(page, FLIPPER_FILE);
    await choose(page, "Key in the file", "Power");
    await sees(page, "Send Sony 1 21");
    await choose(page, "Code", "Pasted code");
    await field(page, "Text").fill("sendir,1:1,1,40000,1,1,96,24,48");
    await button(page, "Save").tap();
    await sees(page, "has a mark without its space");
    await field(page, "Text").fill("sendir,1:1,1,40000,1,1,96,24,48,800");
    await save(page);
    expect((await settingsOf(box)).scenes[0].do).toEqual([
      { ir: { text: "sendir,1:1,1,40000,1,1,96,24,48,800" } },
    ]);
  });

  test("the Global Caché server is switched on", async () => {
    const [box, free] = [await serveRack(), createServer().listen(0, "127.0.0.1")];
    await eventually(() => expect(free.listening).toBe(true));
    const listen = (free.address() as AddressInfo).port;
    await once(free.close(), "close");
    const page = await open(`${box.url}/#/settings/global-cache`, SMALL_PHONE);
    await page.getByRole("switch", { name: "Answer as an iTach" }).tap();
    await field(page, "TCP port").fill(`${listen}`);
    await save(page);
    await sees(page, "0 clients");
    expect((await settingsOf(box)).itach).toEqual({ listen });
  });
});
