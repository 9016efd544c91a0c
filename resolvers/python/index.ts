import type { Ecosystem } from "../contract.ts";
import { redirected } from "../registry-settings/read.ts";
import { pdmLock } from "./pdm-lock.ts";
import { pipfile, pipfileLock } from "./pipenv.ts";
import { poetryLock } from "./poetry-lock.ts";
import { pylock } from "./pylock.ts";
import { pypi } from "./pypi.ts";
import { pyproject } from "./pyproject.ts";
import { normaliseName } from "./requirement.ts";
import { otherRequirements, requirements } from "./requirements.ts";
import { configuredSource, pipenvMirror, poetryMirror, PUBLIC_HOSTS } from "./settings.ts";
import { setupCfg } from "./setup-cfg.ts";
import { setupPy } from "./setup-py.ts";
import { uvLock } from "./uv-lock.ts";
import { versioning } from "./versions.ts";

const asPipenvAsks = redirected(PUBLIC_HOSTS, pipenvMirror);

export const python: Ecosystem = {
  id: "python",
  aliases: ["pypi", "py", "pip"],
  purlType: "pypi",
  formats: [
    uvLock,
    redirected(PUBLIC_HOSTS, poetryMirror)(poetryLock),
    pdmLock,
    asPipenvAsks(pipfileLock),
    pylock,
    requirements,
    otherRequirements,
    pyproject,
    asPipenvAsks(pipfile),
    setupCfg,
    setupPy,
  ],
  registry: pypi,
  publicHosts: PUBLIC_HOSTS,
  limits:
    "PyPI has no field for a successor, and does not list an organisation's members. Markers are evaluated for CPython on Linux.",
  nameKey: normaliseName,
  normaliseName,
  defaultSource: configuredSource,
  ...versioning,
};
