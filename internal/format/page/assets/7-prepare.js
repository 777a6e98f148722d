// The page that takes a day from its roster and its sheet to its plan.

const preparedDay = () => ({ ...$("#prepare").dataset });

// upload is the sheet under review, with the meanings that the user has chosen for its columns.
let upload = null;

function importSheet(preview) {
  const options = { ...preparedDay(), name: upload.file.name, preview, replace: $("#replace").checked, force: $("#force").checked };
  const columns = [...upload.meanings].map(([column, meaning]) => ["column", `${column}=${meaning}`]);
  return ask("api/import", [...Object.entries(options), ...columns], upload.file);
}

const spoken = (meaning) => meaning.replaceAll("_", " ").replace(/:(.*)/, ", in $1");

function columnRow(column, meanings) {
  const choices = new Set([column.meaning, ...column.choices ?? [], ...meanings[column.subject]]);
  const select = element("select", { ariaLabel: `Read ${column.title} as` },
    ...[...choices].map((value) => element("option", { value }, value ? spoken(value) : "Choose…")));
  Object.assign(select.dataset, { change: "chooseMeaning", column: column.subject ? `${column.subject}:${column.title}` : column.title });
  return element("tr", { className: column.doubt ? "doubt" : "" },
    element("th", { className: "lead id", scope: "row" }, column.title),
    element("td", { className: "quiet" }, (column.samples ?? []).join(" · ")),
    element("td", {}, select, element("small", {}, column.doubt ? `This column ${column.doubt}.` : "")));
}

// changeLines says what storing the sheet would do.
function changeLines(answer) {
  const most = 12, lines = [];
  const verbs = { added: "added", changed: "changed", removed: "removed", withdrawn: "taken off the day", kept: "kept, though not in the sheet" };
  for (const [list, verb] of Object.entries(verbs)) {
    for (const [table, ids] of Object.entries(answer[list] ?? {})) {
      const noun = { orders: "order", depots: "depot", bases: "base" }[table] ?? "vehicle";
      lines.push(`${counted(ids.length, noun)} will be ${verb}: ${ids.slice(0, most).join(", ")}${ids.length > most ? ", …" : ""}`);
    }
  }
  return lines.length ? lines : ["Nothing will change."];
}

function showPreview(answer) {
  const line = (className) => (text) => element("li", { className }, text);
  const doubts = answer.columns.filter(({ doubt }) => doubt).length;
  const focused = document.activeElement.dataset.column;
  $("#columns").replaceChildren(...answer.columns.map((column) => columnRow(column, answer.meanings)));
  $("#outcome").replaceChildren(
    ...doubts ? [line("warning")(`Say how to read ${counted(doubts, "marked column")}. Your choice is kept for the next sheet.`)]
      : answer.error ? answer.faults.map(line("fault")) : changeLines(answer).map(line("")),
    ...answer.warnings.map(line("warning")));
  $("#store").disabled = Boolean(answer.error);
  $("#preview").hidden = false;
  $$("#columns select").find(({ dataset }) => dataset.column === focused)?.focus();
  $("#columns .doubt")?.scrollIntoView({ block: "nearest" });
}

function showProgress({ state, seconds, limit, cost, unassigned }) {
  if (limit) $("#progress").value = seconds / limit;
  $("#best").textContent = state === "queued" ? "Waiting for its turn…" : cost === null ? "Planning…"
    : `The best plan so far costs ${cost.toFixed(2)}${unassigned ? ` and leaves out ${counted(unassigned, "order")}` : ""}.`;
}

// previews counts them, so that a slow answer cannot replace a later one.
let previews = 0;

Object.assign(actions, {
  otherDay: ({ value }) => value >= "2000" && location.assign(`prepare?${new URLSearchParams({ ...preparedDay(), date: value })}`),
  async saveDuty(row) {
    const duty = { id: row.dataset.vehicle, active: field(row, "active").checked, driver: field(row, "driver").value.trim(), shift: shiftOf(row) };
    await ask("api/roster", {}, { ...preparedDay(), vehicles: [duty] });
    announce(`${duty.id} is saved.`);
  },
  chooseFile({ files: [file] }) {
    upload = file && { file, meanings: new Map() };
    $("#preview").hidden = true;
    return file && actions.preview();
  },
  chooseMeaning(select) {
    upload.meanings.set(select.dataset.column, select.value || "auto");
    return actions.preview();
  },
  async preview() {
    const turn = ++previews;
    $("#store").disabled = true;
    const answer = await importSheet(true).catch((error) => {
      if (!error.answer?.faults) throw error;
      return error.answer;
    });
    if (turn === previews) showPreview(answer);
  },
  async storeSheet() {
    const { stored } = await importSheet(false);
    // A sheet of vehicles has changed the roster above.
    if (Object.keys(stored).some((table) => table !== "orders")) return location.reload();
    $("#stored").textContent = `${counted(stored.orders ?? 0, "order")} stored from ${upload.file.name}`;
    [upload, $("#file").value, $("#preview").hidden] = [null, "", true];
    $("#plan").focus();
  },
  async plan(form) {
    if (upload) throw new Error(`${upload.file.name} is not stored yet. Store it first, or reload this page to plan without it.`);
    $("#progress").hidden = false;
    const watch = setInterval(() => ask("api/progress", preparedDay()).then(showProgress, () => {}), 500);
    try {
      await ask("api/requests", { wait: true }, { ...preparedDay(), id: newID(), time_limit: field(form, "limit").value || undefined });
      location.assign(`day?${new URLSearchParams(preparedDay())}`);
    } finally {
      clearInterval(watch);
      $("#progress").hidden = true;
      $("#best").textContent = "";
    }
  },
});

// A sheet may be dropped anywhere on the page.
for (const type of $("#prepare") ? ["dragover", "dragleave", "drop"] : []) {
  addEventListener(type, (event) => {
    event.preventDefault();
    $(".drop").classList.toggle("over", type === "dragover");
    if (type !== "drop" || !event.dataTransfer.files.length) return;
    $("#file").files = event.dataTransfer.files;
    perform("chooseFile", $("#file"), false);
  });
}
