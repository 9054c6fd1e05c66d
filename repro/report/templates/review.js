// The review: kept in the browser while it is made, and saved as TOML.

const NUMBER = /^[-−+]? ?[$£]?[\d.,]*[\d¼½¾⅛⅜⅝⅞][\d.,\/ '"°¼½¾⅛⅜⅝⅞-]*$/;
const { version, source, sha256, ...applied } = data.review;

// A draft belongs to the review that this report was made with, and lapses with it.
const draftKey = `repro review ${sha256}`;
const appliedText = JSON.stringify(applied);
const draft = storedDraft();
const review = draft?.review ?? applied;
let savedText = draft?.savedText ?? appliedText;

function storedDraft() {
  try {
    const stored = JSON.parse(localStorage.getItem(draftKey));
    return stored?.appliedText === appliedText ? stored : null;
  } catch {
    return null;
  }
}

function keepDraft() {
  try {
    localStorage.setItem(draftKey, JSON.stringify({ appliedText, savedText, review }));
  } catch {
    // Where the browser allows no storage, the warning on leaving the page has to do.
  }
  showReview();
}

const isUnsaved = () => JSON.stringify(review) !== savedText;
const decisionOn = (finding) => review.decisions.find(({ check }) => check === finding.dataset.id);

function decide(finding, changes) {
  const { id: check, about } = finding.dataset;
  const decision = { check, ruling: null, note: "", about, ...decisionOn(finding), ...changes };
  review.decisions = review.decisions.filter((other) => other.check !== check);
  if (decision.ruling || decision.note.trim()) review.decisions.push(decision);
  keepDraft();
}

// Correcting a reading that was itself a correction changes that entry, and keeps the first reading.
function correct({ line, column = null, was, read }) {
  const isSame = (other) =>
    other.line === line && (other.read === was || (other.was === was && other.column === column));
  const earlier = review.corrections.find(isSame);
  if (earlier) earlier.read = read;
  else review.corrections.push({ line, was, read, column, context: contextOf(line), note: "" });
  keepDraft();
}

const contextOf = (line) => (data.lines[line] ?? "").trim();

function showReview() {
  for (const finding of all(".finding")) {
    const { ruling = null, note = "" } = decisionOn(finding) ?? {};
    finding.dataset.ruling = ruling ?? "open";
    for (const button of all(".decide button", finding)) button.ariaPressed = button.value === ruling;
    const field = one("textarea", finding);
    if (field !== document.activeElement) field.value = note;
  }
  const items = [
    ...review.decisions.map(({ check, ruling, note, about }, n) =>
      listItem([`${about || check}: ${ruling ?? "noted"}.`, note], review.decisions, n)),
    ...review.corrections.map(({ line, was, read, note }, n) =>
      listItem([`Line ${line}: the page says ${read}, not ${was}.`, note], review.corrections, n)),
  ];
  one("#review-entries").replaceChildren(...(items.length ? items : [make("li", {}, "Nothing yet.")]));
  one("#unsaved").hidden = !isUnsaved();
}

function listItem(texts, list, index) {
  const onclick = () => {
    list.splice(index, 1);
    keepDraft();
    one("#save").focus();
  };
  return make("li", {}, texts.join(" "), make("button", { className: "quiet", onclick }, "Remove"));
}

// JSON's escapes are TOML's too, but TOML also forbids a raw DEL and half of a surrogate pair.
function tomlValue(value) {
  const whole = typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
  return JSON.stringify(whole).replaceAll("\x7f", "\\u007f");
}

function tomlTable(heading, values) {
  const given = Object.entries(values).filter(([, value]) => value !== null && value !== "");
  return [heading, ...given.map(([key, value]) => `${key} = ${tomlValue(value)}`)].join("\n");
}

function reviewAsToml() {
  const usage = "# Apply with: repro audit SOURCE --review review.toml";
  const tables = [
    tomlTable(usage, { format_version: version, source, reviewer: review.reviewer }),
    ...review.decisions.map(({ check, about, ruling, note }) =>
      tomlTable("[[finding]]", { id: check, about, decision: ruling, note })),
    ...review.corrections.map(({ line, column, was, read, note, context }) =>
      tomlTable("[[correction]]", { line, column, was, read, note, context })),
  ];
  return `${tables.join("\n\n")}\n`;
}

function saveReview() {
  const href = URL.createObjectURL(new Blob([reviewAsToml()], { type: "application/toml" }));
  make("a", { href, download: "review.toml" }).click();
  savedText = JSON.stringify(review);
  keepDraft();
}

one("#findings").addEventListener("click", ({ target }) => {
  if (!target.matches(".decide button")) return;
  decide(target.closest(".finding"), { ruling: target.ariaPressed === "true" ? null : target.value });
});
one("#findings").addEventListener("input", ({ target }) => {
  if (target.matches("textarea")) decide(target.closest(".finding"), { note: target.value });
});
for (const field of all("input[name=read]")) {
  field.maxLength = 40;
  field.addEventListener("input", () => {
    field.setCustomValidity(NUMBER.test(field.value.trim()) ? "" : "Type one number.");
  });
}
one("#correction").addEventListener("submit", ({ target: form }) => {
  const { line, was, read } = form.elements;
  correct({ line: Number(line.value), was: was.value.trim(), read: read.value.trim() });
  form.reset();
});
one("#reviewer").value = review.reviewer;
one("#reviewer").addEventListener("input", ({ target }) => {
  review.reviewer = target.value;
  keepDraft();
});
one("#save").addEventListener("click", saveReview);
addEventListener("beforeunload", (event) => {
  if (isUnsaved() && !storedDraft()) event.preventDefault();
});
showReview();
