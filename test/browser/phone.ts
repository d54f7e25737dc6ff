import {
  type Browser,
  type BrowserContextOptions,
  chromium,
  firefox,
  type Locator,
  type Page,
} from "playwright-core";
import { serve } from "../support/command-line.js";
import { eventually } from "../support/processes.js";
import { describeWith } from "../support/programs.js";

export const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const PHONE = { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true };

export const RACK = {
  version: 1,
  name: "Test rack",
  ports: [
    { id: "wire", type: "simulator" },
    { id: "lan", type: "simulator" },
  ],
  devices: [
    { id: "house", model: "htd-lync6", port: "wire", zones: 3, sources: [{ source: 2, name: "Radio" }] },
    { id: "cinema", model: "arcam-avr750", port: "lan", zones: 1 },
  ],
  zones: [
    { id: "house-1", name: "Kitchen" },
    { id: "house-2", name: "Bedroom", maxVolume: 60 },
    { id: "house-3", name: "Attic", hidden: true },
  ],
  groups: [{ id: "inside", name: "Inside", zones: ["house-1", "house-2"] }],
};

/** `RACK` with these sections in place of its own, and the kitchen playing at 30. */
export async function serveRack(sections = {}) {
  const box = await serve({ ...RACK, ...sections });
  const set = async (zone: string, changes: object) =>
    expect((await box.request("PATCH", `/api/zones/${zone}`, changes)).status).toBe(200);
  await box.until("/api/zones/house-1", { online: true });
  await set("house-1", { power: true, volume: 30 });
  const zone = async (id: string) => (await box.request("GET", `/api/zones/${id}`)).body;
  return Object.assign(box, { set, zone });
}

/** The sections that put one more amplifier, "den", beside those of `RACK`. */
export const alongside = (model: string, zones?: number, rest = {}) => ({
  ports: [...RACK.ports, { id: "extra", type: "simulator" }],
  devices: [...RACK.devices, { id: "den", model, port: "extra", zones, ...rest }],
});

export const SMALL_PHONE = { viewport: { width: 360, height: 740 } };

type OpenPhone = (url: string, options?: BrowserContextOptions) => Promise<Page>;

/** A stock Firefox is driven by WebDriver BiDi. With no names resolved, it reaches only the boxes of the tests. */
const LAUNCHERS = {
  chromium: (executablePath: string) => chromium.launch({ executablePath, args: QUIET }),
  firefox: (executablePath: string) =>
    firefox.launch({
      executablePath,
      channel: "moz-firefox",
      firefoxUserPrefs: { "network.dns.disabled": true },
    }),
};

export function describeInBothBrowsers(title: string, suite: (open: OpenPhone) => void) {
  describeOnPhones(`${title}, in Chromium`, suite);
  describeOnPhones(`${title}, in Firefox`, suite, "firefox");
}

/** Each phone agrees to whatever it is asked. An exception in a page, or a breach of its policy, fails the test. */
export function describeOnPhones(
  title: string,
  suite: (open: OpenPhone) => void,
  make: keyof typeof LAUNCHERS = "chromium",
) {
  jest.setTimeout(120_000);
  describeWith(make, title, (executablePath) => {
    let browser: Browser;
    const faults: string[] = [];
    beforeAll(async () => void (browser = await LAUNCHERS[make](executablePath)));
    afterAll(() => browser.close());
    afterEach(async () => {
      for (const context of browser.contexts()) await context.close();
      expect(faults.splice(0)).toEqual([]);
    });

    suite(async (url, options) => {
      const page = await (
        await browser.newContext({ ...PHONE, reducedMotion: "reduce", ...options })
      ).newPage();
      page.setDefaultTimeout(20_000);
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("console", (line) => /Content.Security.Policy/.test(line.text()) && faults.push(line.text()));
      page.on("dialog", (dialog) => dialog.accept());
      await page.goto(url);
      return page;
    });
  });
}

export const button = (within: Page | Locator, name: string) =>
  within.getByRole("button", { name, exact: true });
export const field = (within: Page | Locator, name: string) => within.getByLabel(name, { exact: true });
export const card = (page: Page, name: string) => page.getByRole("article", { name, exact: true });
export const toast = (page: Page) => page.locator(".toast:visible");
export const sees = (within: Page | Locator, text: string | RegExp) =>
  within.getByText(text).first().waitFor();
export const choose = (within: Page | Locator, name: string, label: string) =>
  field(within, name).selectOption({ label });

export function hasValue(input: Locator, value: string | number) {
  return eventually(async () => expect(await input.inputValue()).toBe(`${value}`));
}

export function isPressed(control: Locator, pressed: boolean | "mixed") {
  return eventually(async () => expect(await control.getAttribute("aria-pressed")).toBe(`${pressed}`));
}

/** Playwright has no touch in Firefox, so there the mouse stands in for the finger. */
const hasFinger = (page: Page) => page.context().browser()?.browserType().name() === "chromium";
export const tap = (target: Locator) => (hasFinger(target.page()) ? target.tap() : target.click());

/** A real touch, which goes through these points and lifts. */
export async function stroke(page: Page, ...points: { x: number; y: number }[]) {
  if (!hasFinger(page)) {
    for (const [index, { x, y }] of points.entries()) {
      await page.mouse.move(x, y);
      if (index === 0) await page.mouse.down();
    }
    return page.mouse.up();
  }
  const screen = await page.context().newCDPSession(page);
  for (const [index, point] of points.entries())
    await screen.send("Input.dispatchTouchEvent", {
      type: index ? "touchMove" : "touchStart",
      touchPoints: [point],
    });
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

/** Waits until all of it is on the screen, with nothing in front of its middle. It scrolls nothing. */
export function isInSight(target: Locator) {
  return eventually(async () => {
    const isSeen = await target.evaluate((element) => {
      const { left, right, top, bottom } = element.getBoundingClientRect();
      const isWithin = left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight;
      return isWithin && element.contains(document.elementFromPoint((left + right) / 2, (top + bottom) / 2));
    });
    expect(isSeen).toBe(true);
  });
}

/** Touches a slider, and goes through these places along it, from 0 to 1. */
export async function touch(slider: Locator, ...places: number[]) {
  const track = slider.locator("..");
  await track.click({ trial: true });
  const { x, y, width, height } = (await track.boundingBox())!;
  await stroke(slider.page(), ...places.map((place) => ({ x: x + place * width, y: y + height / 2 })));
}

export const entry = (page: Page, name: string) =>
  page.getByRole("button", { name: new RegExp(`^${name}`) }).first();
export const settingsOf = async (box) => (await box.request("GET", "/api/config")).body;

export async function save(page: Page) {
  await button(page, "Save").tap();
  await button(page, "Save").waitFor({ state: "hidden" });
}

/** Gathers what the page asks from now on, and answers as `agrees` then says. */
export function questionsOf(page: Page) {
  const questions = { asked: [] as string[], agrees: true };
  page.removeAllListeners("dialog").on("dialog", (dialog) => {
    questions.asked.push(dialog.message() || dialog.type());
    return questions.agrees ? dialog.accept() : dialog.dismiss();
  });
  return questions;
}
