import { LEFT_OUT } from "../../features/left-out.js";
import { frozen } from "../../frozen.js";
import type { Host } from "../../host.js";
import { listOf, objectOf, type Schema } from "../../json/schema.js";
import type { Configuration } from "../../system/configuration.js";
import type { Updater } from "../../system/update/updater.js";
import { VERSION } from "../../version.js";
import type { AxiumServer } from "../axium-server/axium-server.js";
import type { HomeAssistant } from "../home-assistant/home-assistant.js";
import { MQTT_STATUS_SCHEMA } from "../home-assistant/routes.js";
import type { ItachServer } from "../itach/itach-server.js";
import type { SharedPorts } from "../shared-port/shared-port.js";
import { UPDATE_STATUS_SCHEMA } from "./firmware-routes.js";
import type { Route } from "./route.js";

interface SystemParts {
  readonly host: Pick<Host, "clock" | "system" | "infrared" | "simulators">;
  readonly configuration: Configuration;
  readonly updater: Updater;
  readonly shares: SharedPorts;
  readonly axiumServer: AxiumServer | undefined;
  readonly itach: ItachServer | undefined;
  readonly homeAssistant: HomeAssistant;
  readonly safeMode: boolean;
}

const SERVER_SCHEMA = frozen(
  objectOf({ clients: { type: "integer" }, problem: { type: "string" } }, ["clients"]),
);

const SYSTEM_SCHEMA: Schema = frozen({
  title: "System",
  ...objectOf(
    {
      name: { type: "string" },
      version: { type: "string" },
      board: { type: "string" },
      uptime: { type: "integer", description: "Seconds" },
      memory: { type: "object", additionalProperties: { type: "number" } },
      resetReason: { type: "string" },
      wifiSignalDbm: { type: "integer" },
      infrared: { type: "boolean", description: "This host can have an IR receiver and emitter" },
      simulators: { type: "boolean", description: "This host has simulator ports" },
      leftOut: { ...listOf({ type: "string" }), description: "The features that this build lacks" },
      safeMode: {
        type: "boolean",
        description: "After repeated crashes, only settings and update are served",
      },
      settingsProblem: { type: "string", description: "Why the saved settings are not in force" },
      update: UPDATE_STATUS_SCHEMA,
      mqtt: MQTT_STATUS_SCHEMA,
      axiumServer: SERVER_SCHEMA,
      itach: SERVER_SCHEMA,
      shares: listOf(
        objectOf({
          port: { type: "string" },
          listen: { type: "integer" },
          clients: { type: "integer" },
          problem: { type: "string" },
        }),
      ),
    },
    ["name", "version", "board", "uptime", "memory", "safeMode", "update"],
  ),
});

export const SYSTEM_ROUTES: readonly Route<SystemParts>[] = frozen([
  {
    method: "GET",
    path: "/api/system",
    summary: "The box's version, health and update state",
    access: "control",
    responses: { 200: SYSTEM_SCHEMA },
    handle: (parts, call) => call.json(200, describeSystem(parts)),
  },
]);

function describeSystem(parts: SystemParts): unknown {
  const { host, configuration, updater, shares, safeMode } = parts;
  return {
    name: configuration.current.name ?? "ampbridge",
    version: VERSION,
    board: host.system.board,
    uptime: Math.floor(host.clock.now() / 1000),
    ...host.system.health(),
    infrared: host.infrared !== undefined,
    simulators: host.simulators !== undefined,
    leftOut: LEFT_OUT.map(({ name }) => name),
    safeMode,
    settingsProblem: configuration.problem?.message,
    update: updater.describe(),
    mqtt: parts.homeAssistant.describe(),
    axiumServer: parts.axiumServer?.describe(),
    itach: parts.itach?.describe(),
    shares: shares.describe(),
  };
}
