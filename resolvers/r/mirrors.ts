import type { ParseContext } from "../contract.ts";
import { settingsAt } from "../registry-settings/read.ts";
import { hostOf } from "../repository-url.ts";

/** CRAN, its larger public mirrors, and the public services that republish it. */
export const CRAN_HOSTS = `
  cran.r-project.org cloud.r-project.org cran.at.r-project.org cran.us.r-project.org cran.rstudio.com cran.rstudio.org
  cran.posit.co packagemanager.posit.co packagemanager.rstudio.com p3m.dev mran.microsoft.com cran.microsoft.com
  mran.revolutionanalytics.com cran.revolutionanalytics.com cran.csiro.au cran.ms.unimelb.edu.au mirror.aarnet.edu.au
  cran.wu.ac.at cran.case.edu cran.wustl.edu ftp.osuosl.org mirror.las.iastate.edu mirrors.nics.utk.edu
  archive.linux.duke.edu lib.stat.cmu.edu repo.miserver.it.umich.edu cran.mirrors.hoobly.com mirror.rcg.sfu.ca
  muug.ca mirror.csclub.uwaterloo.ca cran.ma.imperial.ac.uk www.stats.bris.ac.uk stat.ethz.ch ftp.gwdg.de ftp.fau.de
  cran.uni-muenster.de cran.uib.no mirrors.dotsrc.org cran.rediris.es pbil.univ-lyon1.fr cran.irsn.fr
  cran.stat.unipd.it mirror.lyrahosting.com cran.stat.auckland.ac.nz cran.ism.ac.jp cran-r.c3sl.ufpr.br
  mirrors.tuna.tsinghua.edu.cn mirrors.ustc.edu.cn mirrors.aliyun.com`
  .trim()
  .split(/\s+/);

const OTHER_PUBLIC_HOSTS = /(^|\.)(bioconductor\.org|r-universe\.dev|r-project\.org|mc-stan\.org|github\.io)$/;

/** Anyone can read it, though it need not be a copy of CRAN. */
export const isOpen = (url: string) => CRAN_HOSTS.includes(hostOf(url)) || OTHER_PUBLIC_HOSTS.test(hostOf(url));

/** `options(repos = c(…))`, `repos["CRAN"] <- "…"` and the like, up to the first address. */
const REPOS =
  /(?:\brepos\b[^\n=<]{0,40}|\[["']\w+["']\]{1,2} {0,9})(?:=|<-)[^)]{0,300}?["']((?:https?|file):\/\/[^"']+)/;
const OVERRIDE = /^RENV_CONFIG_REPOS_OVERRIDE\s*=\s*["']?(?:\w+=)?([^\s"';]+)/im;

export function configuredRepository(context: ParseContext) {
  const overrides = settingsAt(context, "renv").map(
    ({ level, path, text }) => OVERRIDE.exec(level === "variable" ? `${path}=${text}` : text)?.[1],
  );
  // renv restores from the repositories that its lockfile records, whatever the profile says.
  const profiles = context.path.endsWith("renv.lock") ? [] : settingsAt(context, "rProfile");
  const url = [...overrides, ...profiles.map(({ text }) => REPOS.exec(text.replace(/#.*/g, ""))?.[1])].find(Boolean);
  return url && !isOpen(url) ? url : undefined;
}
