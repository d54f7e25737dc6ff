import type { Page } from "playwright-core";
import { simulate } from "../support/command-line.js";
import { meddleWith } from "../support/meddler.js";
import { eventually } from "../support/processes.js";
import {
  alongside,
  button,
  card,
  describeInBothBrowsers,
  field,
  isInSight,
  isPressed,
  RACK,
  sees,
  serveRack,
  SMALL_PHONE,
  stroke,
  tap,
  toast,
} from "./phone.js";
import { relayTo } from "./relay.js";

const DINNER = { id: "dinner", name: "Dinner", do: [{ zone: "house-2", set: { power: true } }] };

const sheet = (page: Page) => page.getByRole("dialog");
const roomsOn = async (box) =>
  (await box.request("GET", "/api/zones")).body.filter(({ power }) => power).map(({ id }) => id);

async function middleOf(target) {
  await target.click({ trial: true });
  const { x, y, width, height } = await target.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

describeInBothBrowsers("nothing on the page surprises the household", (open) => {
  test("Undo takes back only what its own tap changed, and brings a sleep timer back", async () => {
    const box = await serveRack();
    await box.request("PUT", "/api/zones/house-1/sleep", { minutes: 30 });
    const page = await open(box.url);
    await tap(button(page, "All off"));
    await tap(button(page, "Undo"));
    await sees(page, "Undone");
    await sees(card(page, "Kitchen"), "30 min");

    await tap(button(page, "All off"));
    await button(page, "Undo").waitFor();
    for (const power of [true, false]) await box.set("house-2", { power });
    await tap(button(page, "Dismiss"));
    await tap(button(page, "All off"));
    await tap(button(page, "Undo"));
    await sees(page, "That had changed nothing");
    expect(await roomsOn(box)).toEqual([]);
  });

  test("Undo says that it is too late once another phone has tapped All off", async () => {
    const box = await serveRack({ scenes: [DINNER] });
    const [one, other] = [await open(box.url), await open(box.url)];
    await tap(button(one, "Dinner"));
    await button(one, "Undo").waitFor();
    await tap(button(other, "All off"));
    await button(other, "Undo").waitFor();
    await tap(button(one, "Undo"));
    await sees(toast(one), "Another scene or All Off has run since");
    expect(await roomsOn(box)).toEqual([]);
  });

  test("a pulled cable gives one plain banner, and its advice only to the installer", async () => {
    const amplifier = await simulate("htd-lync6");
    const box = await serveRack({
      ports: [{ id: "wire", type: "tcp", host: "127.0.0.1", port: amplifier.port }, RACK.ports[1]],
    });
    await box.set("house-2", { power: true });
    const page = await open(box.url);
    await sees(page, "2 rooms on");
    await amplifier.stop();
    await sees(page, "No answer from Kitchen and Bedroom.");
    expect([await page.locator(".notice").count(), await page.getByText("No room is on").count()]).toEqual([
      1, 0,
    ]);
    await tap(button(page, "Kitchen power"));
    await sees(page, /^Kitchen: The amplifier did not answer\.$/);
    await tap(button(page, "All off"));
    await sees(page, /^All off: No answer from Kitchen and Bedroom\.$/);

    const advice = "Check its cable";
    await tap(card(page, "Kitchen").getByRole("link"));
    await sees(sheet(page), "Offline");
    expect(await page.getByText(advice).count()).toBe(0);
    await sees(await open(`${box.url}/#/settings/amplifiers`), advice);
  });

  test("over a link that loses every byte, All off waits and then fails", async () => {
    const box = await serveRack();
    const relay = await relayTo(box);
    const page = await open(relay.url);
    await sees(page, "Inside");
    relay.isDeaf = true;
    await tap(button(page, "All off"));
    await sees(toast(page), "All off: waiting…");
    expect(await button(page, "Undo").count()).toBe(0);
    await sees(toast(page), "All off: The box cannot be reached.");
    expect([await button(page, "Undo").count(), await roomsOn(box)]).toEqual([0, ["house-1"]]);
  });

  test("over that link a room waits too, and its sheet shows the loss", async () => {
    const relay = await relayTo(await serveRack());
    const page = await open(`${relay.url}/#/zones/house-1`);
    await sees(page, "Inside");
    const power = button(sheet(page), "Kitchen power");
    relay.isDeaf = true;
    await tap(power);
    await sees(sheet(page), "Waiting…");
    await sees(toast(page), "Kitchen: The box cannot be reached.");
    await isPressed(power, true);
    await isInSight(sheet(page).getByText("Reconnecting…"));
  });

  test("the second half of a double tap on Close does nothing to the room beneath", async () => {
    const box = await serveRack();
    const page = await open(box.url, SMALL_PHONE);
    const power = await middleOf(button(page, "Bedroom power"));
    await tap(card(page, "Cinema").getByRole("link"));
    // Asked of the page itself as the sheet goes, since a busy machine cannot be trusted to tap twice in time.
    const watch = await page.evaluateHandle(({ x, y }) => {
      const beneath = () => document.elementFromPoint(x, y)?.closest("button")?.title ?? "nothing";
      const seen: string[] = [];
      new MutationObserver(() => document.querySelector("dialog") || seen.push(beneath())).observe(
        document.querySelector("main")!,
        { childList: true },
      );
      return seen;
    }, power);
    await tap(button(page, "Close"));
    await sheet(page).waitFor({ state: "detached" });
    expect(await watch.jsonValue()).toEqual(["nothing"]);
    expect(await middleOf(button(page, "Bedroom power"))).toEqual(power);
    await stroke(page, power);
    await box.until("/api/zones/house-2", { power: true });
  });

  test("a group says only what is true of all its rooms", async () => {
    const groups = [
      { id: "both", name: "Both", zones: ["house-1", "den-1"] },
      { id: "idle", name: "Idle", zones: ["house-2"] },
    ];
    const box = await serveRack({ ...alongside("russound-cav66", 1), groups });
    await box.set("den-1", { power: true });
    await box.set("house-1", { mute: true });
    await box.request("PUT", "/api/zones/house-1/sleep", { minutes: 30 });
    const page = await open(box.url);
    await sees(card(page, "Both"), "2 of 2 rooms on");
    expect(await card(page, "Both").getByText("30 min").count()).toBe(0);
    expect(await button(page, "Mute Den").evaluate((mute) => getComputedStyle(mute).borderStyle)).toBe(
      "none",
    );
    await tap(button(page, "Mute Both"));
    await box.until("/api/groups/both", { mute: true });
    await box.request("PUT", "/api/zones/den-1/sleep", { minutes: 45 });
    await sees(card(page, "Both"), "45 min");

    await tap(card(page, "Idle").getByRole("link"));
    await card(page, "Bedroom").nth(1).waitFor();
    expect(await field(sheet(page), "Source").count()).toBe(0);
  });

  test("a refusal is in sight in a sheet that is scrolled down", async () => {
    const box = await serveRack(alongside("russound-st2"));
    await box.request("PATCH", "/api/zones/den-1", { power: true });
    const page = await open(`${box.url}/#/zones/den-1`, { viewport: { width: 360, height: 300 } });
    for (const [typed, refusal] of [
      ["abc", "Type a frequency"],
      ["60", "Den 1: "],
    ]) {
      await field(page, "Frequency").fill(typed);
      await sheet(page).evaluate((dialog) => dialog.scrollTo(0, dialog.scrollHeight));
      await page.keyboard.press("Enter");
      await isInSight(sheet(page).getByText(refusal));
      expect(await sheet(page).evaluate(({ scrollTop }) => scrollTop)).toBeGreaterThan(0);
    }
  });

  test("with every room hidden, the page says so", async () => {
    const zones = ["house-1", "house-2", "house-3", "cinema-1"].map((id) => ({ id, hidden: true }));
    const page = await open((await serveRack({ zones, groups: [] })).url);
    await sees(page, "Every room is hidden");
    await tap(page.getByRole("link", { name: "Choose the rooms to show" }));
    await field(page, "Show Cinema").waitFor();
  });

  test("a volume that can only be stepped has two buttons", async () => {
    const box = await serveRack(alongside("cambridge-cxa81", 1, { options: { infrared: true } }));
    await box.set("den-1", { power: true });
    const sent: unknown[] = [];
    // A PC has no IR emitter to send the steps, so they are taken on their way.
    const { url } = await meddleWith(box, (passage) => {
      if (passage.line === "PATCH /api/zones/den-1")
        void passage.answer(202, {}).then((body) => sent.push(body));
    });
    const page = await open(url);
    for (const [at, way] of ["louder", "quieter"].entries()) {
      await tap(button(page, `Den ${way}`));
      await eventually(() => expect(sent).toHaveLength(at + 1));
    }
    expect(sent).toEqual([{ volumeStep: 2 }, { volumeStep: -2 }]);
    expect(await card(page, "Den").getByRole("slider").count()).toBe(0);
  });
});
