import type { Settings } from "../../src/settings/settings.js";
import { AppBench, simulated } from "../support/app-bench.js";

export const named = (...names: string[]) => names.map((name, index) => ({ source: index + 1, name }));

/** Two amplifiers of different makes, which have the same sources on other inputs. */
export function house(rest: Partial<Settings> = {}): Settings {
  return simulated(
    {
      house: { model: "russound-cav66", name: "House", sources: named("Radio", "TV") },
      wing: { model: "htd-lync6", name: "Wing", sources: named("TV", "Phono", "Radio") },
    },
    {
      zones: [
        { id: "house-1", name: "Kitchen" },
        { id: "house-5", name: "Nursery", maxVolume: 20 },
        { id: "wing-1", name: "Terrace" },
      ],
      groups: [{ id: "inside", name: "Inside", zones: ["house-1", "house-2"] }],
      ...rest,
    },
  );
}

export const dinner = (...actions: object[]): any => ({
  scenes: [{ id: "dinner", name: "Dinner", do: actions }],
});
export const detailsOf = (findings: { detail: string }[]) => findings.map(({ detail }) => detail);

export class ServiceBench extends AppBench {
  /** The present settings, after `edit` has had its way with them. */
  edited(edit: (settings: any) => unknown) {
    const settings = this.get("/api/config");
    edit(settings);
    return settings;
  }

  check(settings: unknown, query = "") {
    const { status, body } = this.http.request("POST", `/api/config/check${query}`, settings);
    expect(status).toBe(200);
    return body;
  }

  save(settings: unknown, query = "") {
    const { status, body } = this.http.request("PUT", `/api/config${query}`, settings);
    expect([status, body.detail]).toEqual([200, undefined]);
    this.clock.advance(20_000);
    return body;
  }

  /** Runs a scene, and gives the statuses of its steps. */
  run(scene: string): number[] {
    return this.http.request("POST", `/api/scenes/${scene}`).body.results.map(({ status }) => status);
  }

  /** The name of the input that the simulated amplifier has a room on. */
  playing(zoneId: string): string {
    return this.get(`/api/zones/${zoneId}`).sources[(this.room(zoneId) as any).source - 1];
  }
}
