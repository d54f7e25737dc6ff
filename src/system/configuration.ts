import { frozen } from "../frozen.js";
import type { Storage } from "../host.js";
import { Invalid } from "../json/invalid.js";
import { checkSettingsInSteps } from "../settings/check.js";
import type { Settings } from "../settings/settings.js";
import { finish, type Steps } from "../steps.js";
import { migrate, NewerSettings } from "./migrations.js";
import { SecretStore, splitSecrets, type SplitSettings } from "./secrets.js";
import { type SettingsStore, StoredSettings } from "./settings-store.js";
import { summarise, type TextSummary } from "./settings-text.js";

const NO_SETTINGS: Settings = frozen({ version: 1, ports: [], devices: [] });

export interface ConfigurationOptions {
  /** By default the settings are kept in `Storage`, as the secrets always are. */
  readonly store?: SettingsStore;
  /** In force until settings are first saved. */
  readonly initial?: Settings;
  /** No other server may take it, or the next start would find it in use. */
  readonly httpPort?: number;
  /**
   * What only the host can judge, such as a board's pins and memory. Throws `Invalid`. A check that has become
   * stricter must not refuse what is in `standing` already. At start-up, that is the stored settings themselves.
   */
  check?(next: SizedSettings, standing: SizedSettings): Steps;
}

export interface SizedSettings {
  readonly settings: Settings;
  /** As compact JSON. */
  readonly bytes: number;
}

export type SettingsListener = (settings: Settings) => Steps;

/** The settings were good, but the store would not take them. The old ones stand. */
export class NotSaved extends Error {
  constructor(
    readonly kind: "conflict" | "storage",
    reason: string,
  ) {
    super(`The settings were not saved: ${reason}`);
  }
}

/** The settings in force, and the only way to change them. */
export class Configuration {
  /** Why the saved settings are not in force. The box then runs without any, so that it can still be reached. */
  problem: Invalid | undefined;
  private split = splitSecrets(NO_SETTINGS, []);
  private text: TextSummary = finish(summarise(NO_SETTINGS));
  private readonly store: SettingsStore;
  private readonly secrets: SecretStore;
  private readonly listeners: SettingsListener[] = [];

  constructor(
    storage: Storage,
    private readonly options: ConfigurationOptions = {},
  ) {
    this.store = options.store ?? new StoredSettings(storage);
    this.secrets = new SecretStore(storage);
  }

  /** With secrets: never return or log this. */
  get current(): Settings {
    return this.split.whole;
  }

  get withoutSecrets(): Settings {
    return this.split.withoutSecrets;
  }

  /** Depends on `withoutSecrets` alone, so it outlasts a restart and gives nothing away. */
  get etag(): string {
    return `"${this.text.tag}"`;
  }

  onChange(listener: SettingsListener): void {
    this.listeners.push(listener);
  }

  /** Comes first, and tells no listener. */
  *load(): Steps {
    try {
      const saved = yield* this.store.load();
      const settings = yield* this.check(saved === undefined ? (this.options.initial ?? NO_SETTINGS) : saved);
      const text = yield* summarise(splitSecrets(settings, []).withoutSecrets);
      const stored = { settings, bytes: text.bytes };
      if (this.options.check) yield* this.options.check(stored, stored);
      this.split = splitSecrets(settings, this.secrets.load(text.tag));
      this.text = text;
    } catch (error) {
      if (!(error instanceof Invalid)) throw error;
      this.problem = error;
    }
  }

  /**
   * Checks, saves, then tells the listeners. Throws `Invalid` or `NotSaved`, having changed nothing.
   * One replacement must have ended before the next begins.
   */
  *replace(value: unknown): Steps {
    if (this.problem instanceof NewerSettings) {
      throw new NotSaved("conflict", "a newer ampbridge saved the present ones. Update, or reset the box.");
    }
    const settings = yield* this.check(value);
    const next = splitSecrets(settings, this.split.secrets);
    const text = yield* summarise(next.withoutSecrets);
    if (this.options.check)
      yield* this.options.check(
        { settings, bytes: text.bytes },
        { settings: this.current, bytes: this.text.bytes },
      );
    yield* this.save(next, text);
    this.problem = undefined;
    for (const listener of this.listeners) yield* listener(this.current);
  }

  private *check(value: unknown): Steps<Settings> {
    const settings = yield* checkSettingsInSteps(migrate(value));
    if (this.options.httpPort) checkPortIsLeft(this.options.httpPort, settings);
    return settings;
  }

  private *save(next: SplitSettings, text: TextSummary): Steps {
    try {
      const saveSettings = this.store.save(next.withoutSecrets, text);
      yield* this.secrets.saveWith(this.split.secrets, next.secrets, text.tag, saveSettings);
    } catch (error) {
      throw error instanceof NotSaved ? error : new NotSaved("storage", (error as Error).message);
    }
    this.split = next;
    this.text = text;
  }
}

function checkPortIsLeft(port: number, { shares = [], axiumServer, itach }: Settings): void {
  const share = shares.findIndex(({ listen }) => listen === port);
  if (share < 0 && axiumServer?.listen !== port && itach?.listen !== port) return;
  const field = `${share >= 0 ? `shares[${share}]` : itach?.listen === port ? "itach" : "axiumServer"}.listen`;
  throw new Invalid("unsupported", field, `the page and the API are on port ${port}; choose another`);
}
