// Whether people work on it, and how others can reach them.
import { reviewCoverage } from "../../../../metrics/community/review-coverage.ts";
import { DAY, grade, scored, YEAR } from "../../../../metrics/scale.ts";
import { firstResponse, RESPONSE_DAYS } from "../../../../metrics/threads.ts";
import { day, people } from "../../../../metrics/words.ts";
import { counted } from "../../../reports/text.ts";
import { indicator, type LocalFacts } from "../contract.ts";
import { guideFiles } from "../layout.ts";
import { no, notAsked, scorecardConfirms, scorecardSays, sectionsOf, today, unknown, yes } from "./answers.ts";
import { isUnder, labelled, linksOf } from "./links.ts";

const ACTIVE = { days: 90, commits: 4 };
const FEWEST_PEOPLE = 3;
const RESPONSE_LIMIT_DAYS = 14;
/** What the review coverage metric gives for half of the pull requests. */
const HALF_REVIEWED = 7;
const TRAILER_SAMPLE = { least: 5, most: 30 };
const CONTACT_PLACES = "the manifests, the README, or the pages on contributing and support";

/** A day's slack for clocks. A commit dated later than that proves nothing. */
const workWithin = ({ commits, at }: LocalFacts, span: number) =>
  commits.filter((commit) => !commit.author.bot && commit.at > at - span && commit.at <= at + DAY);

const unlessShallow = ({ knownFrom, at }: LocalFacts, span: number, evidence: string) =>
  knownFrom > at - span ? unknown(`${evidence} But this clone is shallow, and may lack some.`) : no(evidence);

const active = indicator({
  id: "project_is_active",
  title: "Is active",
  process:
    `Requires ${ACTIVE.commits} commits by people in ${ACTIVE.days} days, or Scorecard's Maintained at 3 or more, ` +
    "and that the forge does not show it as archived.",
  needs: ["forge", "scorecard"],
  check(facts) {
    const isOfToday = facts.at === facts.now;
    if (isOfToday && facts.forge.value?.archived) return today(no("The repository is archived."));
    const { length } = workWithin(facts, ACTIVE.days * DAY);
    const evidence = `${counted(length, "commit")} by people in the ${ACTIVE.days} days up to ${day(facts.at)}.`;
    if (length >= ACTIVE.commits) return yes(evidence);
    return scorecardConfirms(facts, "Maintained", 3) ?? unlessShallow(facts, ACTIVE.days * DAY, evidence);
  },
});

const contributors = indicator({
  id: "has_active_contributors",
  title: "Has active contributors",
  process: `Requires commits by ${FEWEST_PEOPLE} people in 12 months, with bots left out and aliases merged.`,
  check(facts) {
    const { size } = new Set(workWithin(facts, YEAR).map(({ author }) => author.id));
    const evidence = `${people(size)} committed in the 12 months up to ${day(facts.at)}.`;
    return size >= FEWEST_PEOPLE ? yes(evidence) : unlessShallow(facts, YEAR, evidence);
  },
});

const review = indicator({
  id: "human_code_review_requirement",
  title: "Changes are reviewed",
  process:
    "Requires that a second person reviewed half of the recent changes, going by Reviewed-by trailers, else " +
    "Scorecard's Code-Review, else the forge's merged pull requests.",
  needs: ["forge", "scorecard"],
  check(facts) {
    const recent = workWithin(facts, YEAR)
      .filter(({ merge }) => !merge)
      .slice(0, TRAILER_SAMPLE.most);
    const { length } = recent.filter(({ reviewed }) => reviewed);
    if (recent.length >= TRAILER_SAMPLE.least && length >= recent.length / 2)
      return yes(`${length} of the last ${recent.length} commits name a reviewer other than their author.`);
    const rated = scorecardSays(facts, "Code-Review", 5);
    const { value: repository, why } = facts.forge;
    if (rated || !repository) return rated ?? notAsked("The forge", why!);
    const subject = { now: facts.now, ecosystem: "git", name: "", version: null, repository };
    const { score, evidence } = reviewCoverage.measure(subject);
    return today({ outcome: score === null ? null : score >= HALF_REVIEWED, evidence });
  },
});

const response = indicator({
  id: "response_timeframe_ok",
  title: "Answers in good time",
  process:
    `Requires a median wait of at most ${RESPONSE_LIMIT_DAYS} days for a first answer to outsiders' issues and pull ` +
    "requests, counting the unanswered as still waiting.",
  needs: ["forge"],
  check({ forge: { value: repository, why } }) {
    if (!repository) return notAsked("The forge", why);
    const all = [firstResponse(repository, "issues"), firstResponse(repository, "pulls")];
    const measured = all.filter(({ score }) => score !== null);
    const least = scored(grade(RESPONSE_LIMIT_DAYS, RESPONSE_DAYS), "").score!;
    const evidence = [...new Set((measured.length ? measured : all).map((each) => each.evidence))].join(" ");
    return today({ outcome: measured.length ? measured.every(({ score }) => score! >= least) : null, evidence });
  },
});

const TRACKER_LABEL = labelled("bugs|issues|(bug|issue)?[_ -]?track(er|ing)|bug[_ -]?reports?|issueManagement");

const tracker = indicator({
  id: "support_issue_tracking",
  aliases: ["software_support_issue_tracking"],
  title: "Has an issue tracker",
  process:
    "Asks the forge whether issues are switched on; an address elsewhere that a manifest or document calls its " +
    "tracker counts too. A tracker may go unnamed, so it is never false.",
  needs: ["forge"],
  check(facts) {
    const { value: repository, why } = facts.forge;
    if (repository?.hasIssues) return today(yes(`Issues are switched on at ${repository.url}.`));
    // Tools write a link to the forge's issues into a manifest whether or not they are on.
    const isOwnPage = (link: string) => isUnder(link, facts.url) || isUnder(link, repository?.url);
    const named = linksOf(facts).find(({ link, label }) => TRACKER_LABEL.test(label) && !isOwnPage(link));
    if (named) return yes(`${named.file} names ${named.link}.`);
    if (!repository) return notAsked("The forge", why);
    if (repository.hasIssues === undefined) return unknown("The forge does not say whether issues are switched on.");
    return today(unknown(`Issues are switched off, and no other tracker was recognised in ${CONTACT_PLACES}.`));
  },
});

const guidelines = indicator({
  id: "has_contribution_guidelines",
  title: "Has contribution guidelines",
  process:
    "Looks for a page on contributing or development, or a README section on contributing of some length. " +
    "An organisation can keep one for all its repositories, so it is never false.",
  check(facts) {
    const file = guideFiles(facts.paths).find((path) => facts.texts.get(path)?.trim());
    if (file) return yes(`Found ${file}.`);
    const sections = sectionsOf(facts).filter(({ heading }) => /\bcontribut(e|ing|ions?)\b/i.test(heading));
    const section = sections.find(({ body }) => body.trim().length >= 150);
    if (section) return yes(`${section.file} has a section "${section.heading}".`);
    if (sections[0]) return unknown(`${sections[0].file} has only a few words under "${sections[0].heading}".`);
    return unknown("None was found at the top, in .github/, in docs/ or in the README; they may be kept elsewhere.");
  },
});

const CHANNEL =
  /\b(discord\.gg|discord(app)?\.com\/invite|\.slack\.com|gitter\.im|matrix\.to|zulipchat\.com|groups\.google\.com|googlegroups\.com|groups\.io|libera\.chat|biostars\.org\/t)\b|^irc|[/@](discourse|discuss|forums?|lists|listserv|mattermost|chat|zulip|slack)\.[\w-]+\.\w|\/(mailman3?|listinfo|sympa)\/|\/\/[^/]+\/(forums?|slack|discord)\/?$/i;
const CHANNEL_LABEL = labelled("chat|forums?|mailing[_ -]?lists?|discord|slack|zulip|discourse|gitter|irc");

const channels = indicator({
  id: "has_active_communication_channels",
  title: "Has a communication channel",
  process:
    `Looks in ${CONTACT_PLACES} for a chat, a forum, a mailing list or the repository's discussions, by the ` +
    "address or by what the link is called. The traffic there is not examined, and it is never false.",
  check(facts) {
    const isOurs = (link: string) => !facts.url || isUnder(link, facts.url) || link.includes("/orgs/");
    const found = linksOf(facts).find(
      ({ link, label }) =>
        (/\/discussions\b/i.test(link) && isOurs(link)) || CHANNEL.test(link) || CHANNEL_LABEL.test(label),
    );
    if (found) return yes(`${found.file} links to ${found.link}; its traffic was not examined.`);
    return unknown(`No chat, forum or mailing list was recognised in ${CONTACT_PLACES}.`);
  },
});

export const communityIndicators = [active, contributors, review, response, tracker, guidelines, channels];
