import type { Ecosystem } from "../contract.ts";
import { configuredSource } from "./indexes.ts";
import { pdmLock } from "./pdm-lock.ts";
import { pipfile, pipfileLock } from "./pipenv.ts";
import { poetryLock } from "./poetry-lock.ts";
import { pylock } from "./pylock.ts";
import { pypi } from "./pypi.ts";
import { pyproject } from "./pyproject.ts";
import { normaliseName } from "./requirement.ts";
import { otherRequirements, requirements } from "./requirements.ts";
import { setupCfg } from "./setup-cfg.ts";
import { uvLock } from "./uv-lock.ts";
import { versioning } from "./versions.ts";

export const python: Ecosystem = {
  id: "python",
  aliases: ["pypi", "py", "pip"],
  purlType: "pypi",
  formats: [
    uvLock,
    poetryLock,
    pdmLock,
    pipfileLock,
    pylock,
    requirements,
    otherRequirements,
    pyproject,
    pipfile,
    setupCfg,
  ],
  registry: pypi,
  // PyTorch's index is public, and serves other builds of PyPI's packages. The rest are read-only mirrors.
  publicHosts: [
    "pypi.org",
    "www.pypi.org",
    "pypi.python.org",
    "files.pythonhosted.org",
    "download.pytorch.org",
    "pypi.tuna.tsinghua.edu.cn",
    "mirrors.aliyun.com/pypi",
    "www.piwheels.org",
  ],
  limits:
    "PyPI has no field for a successor, and does not list an organisation's members. Markers are evaluated for CPython on Linux.",
  nameKey: normaliseName,
  normaliseName,
  defaultSource: configuredSource,
  ...versioning,
};
