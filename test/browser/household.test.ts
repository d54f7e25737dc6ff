import { eventually } from "../support/processes.js";
import {
  alongside,
  button,
  card,
  choose,
  describeInBothBrowsers,
  field,
  hasValue,
  isPressed,
  sees,
  serveRack,
  tap,
  touch,
} from "./phone.js";
import { relayTo } from "./relay.js";

describeInBothBrowsers("the household's page", (open) => {
  test("draws a model's own settings from their description", async () => {
    const box = await serveRack(alongside("cambridge-cxr200"));
    await box.until("/api/zones/den-1", { online: true });
    await box.request("PATCH", "/api/zones/den-1", { power: true, lipSync: 10, dolbyVolume: false });
    const page = await open(box.url);
    await tap(card(page, "Den").getByRole("link").first());
    await tap(button(page, "Dim"));
    await tap(page.getByRole("switch", { name: "Dolby volume" }));
    await field(page, "Lip sync").press("ArrowRight");
    await box.until("/api/zones/den-1", { displayBrightness: "dim", dolbyVolume: true, lipSync: 15 });
  });

  test("controls a room, and loads nothing of the installer's or from elsewhere", async () => {
    const box = await serveRack();
    const page = await open(box.url);
    await tap(button(page, "Bedroom power"));
    await choose(page, "Bedroom source", "Radio");
    await tap(button(page, "Mute Bedroom"));
    await box.until("/api/zones/house-2", { power: true, source: 2, mute: true });
    await sees(card(page, "Bedroom"), "Muted");
    await touch(field(page, "Kitchen volume"), 0.6, 0.7, 0.8);
    await box.until("/api/zones/house-1", { volume: 50 });
    expect(await card(page, "Attic").count()).toBe(0);

    const loaded = await page.evaluate(() =>
      performance.getEntriesByType("resource").map(({ name }) => name),
    );
    expect(loaded).toContain(`${box.url}/app.js`);
    expect(loaded.filter((url) => !url.startsWith(box.url) || url.includes("installer"))).toEqual([]);
  });

  test("no tap or key leaps to full volume, and no drag passes the limit", async () => {
    const box = await serveRack();
    await box.set("house-2", { power: true, volume: 30 });
    const page = await open(box.url);
    const slider = field(page, "Kitchen volume");
    await touch(slider, 0.98);
    await box.until("/api/zones/house-1", { volume: 32 });
    await slider.press("End");
    await box.until("/api/zones/house-1", { volume: 37 });
    await hasValue(slider, 37);
    await slider.press("ArrowLeft");
    await box.until("/api/zones/house-1", { volume: 35 });
    await touch(field(page, "Bedroom volume"), 0.1, 0.5, 0.95);
    await box.until("/api/zones/house-2", { volume: 60 });
    await hasValue(field(page, "Bedroom volume"), 60);
  });

  test("a slider never jumps back, though the network lags", async () => {
    const box = await serveRack();
    const relay = await relayTo(box);
    const page = await open(relay.url);
    const slider = field(page, "Kitchen volume");
    await hasValue(slider, 30);
    relay.lagMs = 300;
    const seen = await slider.evaluateHandle((input: HTMLInputElement) => {
      const values: number[] = [];
      setInterval(() => values.at(-1) === input.valueAsNumber || values.push(input.valueAsNumber), 5);
      return values;
    });
    await touch(slider, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8);
    await box.until("/api/zones/house-1", { volume: 80 });
    await page.waitForTimeout(2500);
    const values = await seen.jsonValue();
    expect(values.length).toBeGreaterThan(2);
    expect(values).toEqual([...values].sort((one, other) => one - other));
    expect(values.at(-1)).toBe(80);
  });

  test("two phones stay in step", async () => {
    const box = await serveRack();
    const [one, other] = [await open(box.url), await open(box.url)];
    await touch(field(one, "Kitchen volume"), 0.3, 0.4, 0.55);
    await hasValue(field(other, "Kitchen volume"), 55);
    await tap(button(other, "Kitchen power"));
    await isPressed(button(one, "Kitchen power"), false);
  });

  test("details offer what the room has, and only that", async () => {
    const box = await serveRack(alongside("russound-st2"));
    const page = await open(box.url);
    const sheet = page.getByRole("dialog");
    await tap(card(page, "Kitchen").getByRole("link"));
    await field(sheet, "Bass").press("ArrowRight");
    await tap(sheet.getByRole("switch", { name: "Do not disturb" }));
    await box.until("/api/zones/house-1", { bass: 1, doNotDisturb: true });
    expect(await field(sheet, "Frequency").count()).toBe(0);
    await tap(button(sheet, "30 min"));
    await sees(sheet, "off in 30 min");
    await tap(button(sheet, "Cancel"));
    await eventually(async () => expect((await box.zone("house-1")).sleepSeconds).toBeUndefined());
    await page.evaluate(() => history.back());

    await box.set("den-1", { power: true });
    await tap(card(page, "Den 1").getByRole("link"));
    await field(sheet, "Frequency").fill("99,5");
    await field(sheet, "Frequency").press("Enter");
    await box.until("/api/zones/den-1", { frequency: 99_500 });
    expect(await sheet.getByRole("slider").count()).toBe(0);
    await page.keyboard.press("Escape");
    await sheet.waitFor({ state: "detached" });
  });

  test("a group moves its rooms together, and All off can be undone", async () => {
    const box = await serveRack();
    await box.set("house-2", { power: true, volume: 20 });
    const page = await open(box.url);
    await hasValue(field(page, "Inside volume"), 30);
    await touch(field(page, "Inside volume"), 0.2, 0.3, 0.4);
    await choose(page, "Inside source", "Radio");
    await box.until("/api/zones/house-1", { volume: 50, source: 2 });
    await box.until("/api/zones/house-2", { volume: 40, source: 2 });
    await tap(button(page, "All off"));
    await sees(page, "No room is on");
    await tap(button(page, "Undo"));
    await box.until("/api/zones/house-2", { power: true, volume: 40 });
  });

  test("a scene is saved, run, undone and deleted", async () => {
    const box = await serveRack();
    const page = await open(box.url);
    await tap(page.getByRole("link", { name: "Save scene" }));
    await field(page, "Name").fill("Frühstück");
    await tap(button(page, "Save"));
    await sees(page, "Saved Frühstück");
    await box.set("house-1", { volume: 10 });
    await tap(button(page, "Frühstück"));
    await hasValue(field(page, "Kitchen volume"), 30);
    await tap(button(page, "Undo"));
    await box.until("/api/zones/house-1", { volume: 10 });
    await tap(page.getByRole("link", { name: "Save scene" }));
    await tap(button(page, "Delete Frühstück"));
    await eventually(async () => expect((await box.request("GET", "/api/scenes")).body).toEqual([]));
  });

  test("offline, failed, unknown and unconfirmed each say so", async () => {
    const { ports, devices } = alongside("russound-cav66", 1);
    const box = await serveRack({
      ports: [...ports, { id: "loose", type: "serial", path: `${__dirname}/no-such-port` }],
      devices: [...devices, { id: "shed", model: "htd-mca66", port: "loose", zones: 1 }],
    });
    await box.set("den-1", { power: true });
    const page = await open(box.url);
    await sees(card(page, "Shed"), "Offline");
    await tap(button(page, "Shed power"));
    await sees(page, "Shed: The amplifier did not answer.");
    await isPressed(button(page, "Shed power"), "mixed");

    expect(await button(page, "Mute Den").getAttribute("aria-pressed")).toBe(null);
    await tap(button(page, "Mute Den"));
    await sees(card(page, "Den"), "Sent, but not confirmed");
    await isPressed(button(page, "Mute Den"), true);
  });

  test("markup in a name is shown as text", async () => {
    const name = "<img src=x onerror=document.title=1>";
    const box = await serveRack({
      zones: [{ id: "house-1", name }],
      scenes: [{ id: "odd", name, do: [{ zone: "house-1", set: { power: true } }] }],
    });
    const page = await open(box.url);
    await tap(button(page, name));
    await tap(card(page, name).getByRole("link"));
    expect(await page.getByRole("dialog").getByRole("heading").first().textContent()).toBe(name);
    expect([await page.locator("img").count(), await page.title()]).toEqual([0, "Test rack"]);
  });

  test("asks for the password where the settings want one", async () => {
    const box = await serveRack({ control: "password" });
    await box.request("PUT", "/api/password", { password: "correct horse" });
    const page = await open(box.url);
    await field(page, "Password").fill("wrong horse");
    await tap(button(page, "Log in"));
    await sees(page, "That is not the password");
    await field(page, "Password").fill("correct horse");
    await tap(button(page, "Log in"));
    await hasValue(field(page, "Kitchen volume"), 30);
  });
});
