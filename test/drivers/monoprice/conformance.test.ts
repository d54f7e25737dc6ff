import { MONOPRICE } from "../../../src/drivers/monoprice/family.js";
import { conformance } from "../../support/conformance.js";

conformance(MONOPRICE);
