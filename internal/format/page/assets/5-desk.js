// Acting on a planned day. Each act is one event, so each can be undone.

// subject is the order or the vehicle that the open dialog is about.
let subject = {};

const subjectOf = (source) => source.closest("#dialog") ? subject : { ...source.closest("[data-order], [data-vehicle]")?.dataset };
const nameOf = (order) => order.name || order.order;

function theDay() {
  const { depot, date } = $("#desk").dataset;
  return { depot, date };
}

// eventTime is now by the daemon's clock, held to the times that the day accepts.
function eventTime() {
  const { earliest, latest } = $("#desk").dataset;
  return new Date(Math.min(Math.max(Date.now() + clockError, earliest), latest)).toISOString();
}

async function report(event, done, undoable = true) {
  const id = newID();
  announce("Replanning…", true);
  const answer = await ask("api/events", { wait: true }, { ...theDay(), id, at: eventTime(), ...event }).catch((error) => {
    announce("");
    throw error;
  });
  $("#dialog").close();
  await refresh();
  const left = answer.unassigned?.find(({ order }) => order === (event.order_id ?? event.order?.id));
  announce(!answer.version ? "That is noted. The new plan will follow." : left ? `${done} No vehicle can serve it: ${left.detail}.` : done);
  if (!undoable) return;
  const undo = $("#news").appendChild(element("button", { id: "undo", textContent: "Undo" }));
  Object.assign(undo.dataset, { do: "undo", event: id });
}

// showForm opens the dialog with the parts of a form that suit the given states.
function showForm(name, about, title, ...states) {
  subject = about;
  const form = $(`#form-${name}`).content.cloneNode(true);
  if (title) form.querySelector("h2").textContent = title;
  for (const part of $$("[data-when]", form)) if (!part.dataset.when.split(" ").some((state) => states.includes(state))) part.remove();
  $("#asked").replaceChildren(form);
  $("#dialog .fault").replaceChildren();
  if (!$("#dialog").open) $("#dialog").showModal();
  $("#asked :is(input, select, button)")?.focus();
  return $("#asked");
}

const storedOrder = (about) => ask("api/order", { ...theDay(), id: about.order });
const moveOrder = (about, vehicle) => report({ type: "order_assigned", order_id: about.order, vehicle_id: vehicle }, `${nameOf(about)} is given to ${vehicle}.`);

const onOrder = (type, words) => (source) => {
  const about = subjectOf(source);
  return report({ type, order_id: about.order }, `${nameOf(about)} ${words}.`);
};
const onVehicle = (type, words) => () => report({ type, vehicle_id: subject.vehicle }, `${subject.vehicle} ${words}.`);

const dayUnits = () => [...$("#form-edit").content.querySelectorAll("data")].map((unit) => unit.value);

const orderFields = {
  id: textField("id"), name: textField("name"), address: textField("address"), phone: textField("phone"), notes: textField("notes"),
  where: positionField, demand: amountsField("demand", dayUnits), skills: listField("skills"), service: numberField("service", 60),
  windows: {
    write: (o) => (o.windows ?? []).map((ends) => ends.join("-")).join(", "),
    read: (text) => ({
      windows: text.split(/[,;]/).filter((part) => part.trim()).map((part) => {
        const ends = part.split(/[-–]/).map((end) => clockOf(end.trim()));
        if (ends.length !== 2) throw new Error(`"${part}" is not a window, such as 06:00-07:30.`);
        return ends;
      }),
    }),
  },
};

// lateCost, for an hour, keeps an order that may be late as near to its window as is cheap.
const lateCost = 30;

Object.assign(actions, {
  close: () => $("#dialog").close(),
  undo: (button) => report({ type: "event_retracted", event_id: button.dataset.event }, "That is undone.", false),

  order(source) {
    const about = subjectOf(source);
    const form = showForm("order", about, nameOf(about), about.state, about.pinned && about.state !== "aboard" && "pinned");
    const own = about.vehicle && $$("option", form).find(({ value }) => value === about.vehicle);
    if (own) own.selected = true;
  },
  move: (form) => moveOrder(subject, field(form, "vehicle").value),
  free: onOrder("order_assigned", "may go with any vehicle"),
  cancel: onOrder("order_cancelled", "is cancelled"),
  done: onOrder("stop_done", "is done"),
  failed: onOrder("stop_failed", "has failed"),
  retry(form) {
    const ends = [field(form, "from").value, field(form, "until").value];
    return report({ type: "order_retried", order_id: subject.order, windows: ends.join("") ? [ends] : undefined }, `${nameOf(subject)} will be tried again.`);
  },

  add: () => showForm("edit", { stored: {} }),
  async edit(source) {
    const about = subjectOf(source), stored = await storedOrder(about);
    const form = showForm("edit", { ...about, stored }, `Correct ${nameOf(about)}`);
    fill(form, orderFields, stored);
    field(form, "id").readOnly = true;
  },
  save(form) {
    const order = edited(form, orderFields, subject.stored), taken = new Set($$("[data-order]").map(({ dataset }) => dataset.order));
    if (!subject.order && taken.has(order.id)) throw new Error(`There is already an order ${order.id}.`);
    // A new address must not keep the old one's place.
    if (order.address !== subject.stored.address && order.lat === subject.stored.lat) Object.assign(order, positionField.read(""));
    order.id ??= "extra-" + newID().slice(-5);
    return report({ type: "order_added", order }, `${order.name ?? order.id} is saved.`);
  },

  late: (source) => showForm("late", subjectOf(source), nameOf(subjectOf(source))),
  async allow(form) {
    const order = await storedOrder(subject);
    Object.assign(order, { max_late: field(form, "minutes").value * 60, late_cost_per_hour: order.late_cost_per_hour ?? lateCost });
    return report({ type: "order_added", order }, `${nameOf(subject)} may be late.`);
  },
  async first(source) {
    const about = subjectOf(source), order = { ...await storedOrder(about), priority: Number($("#unassigned").dataset.first) };
    return report({ type: "order_added", order }, `${nameOf(about)} now comes before the other orders.`);
  },
  spare: () => showForm("spare", {}),
  async callIn(form) {
    const id = field(form, "vehicle").value;
    await ask("api/roster", {}, { ...theDay(), vehicles: [{ id, active: true }] });
    return report({ type: "orders_changed" }, `${id} is on the roster.`, false);
  },

  vehicle(source) {
    const about = subjectOf(source), form = showForm("vehicle", about, about.vehicle, about.state);
    const link = $$(".sheet").find(({ dataset }) => dataset.vehicle === about.vehicle)?.querySelector(".link");
    form.querySelector(".link").replaceWith(link?.cloneNode(true) ?? "");
  },
  delay: (form) => report({ type: "vehicle_delayed", vehicle_id: subject.vehicle, delay_s: field(form, "minutes").value * 60 }, `${subject.vehicle} is delayed.`),
  down: onVehicle("vehicle_down", "is down"),
  up: onVehicle("vehicle_up", "is back in service"),

  fewer() {
    const work = (lane) => $$(".service", lane).length;
    const lightest = $$(".lane[data-state=up]:not(.idle)").sort((a, b) => work(a) - work(b))[0];
    field(showForm("fewer", {}), "vehicle").value = lightest?.dataset.vehicle;
  },
  async tryWithout(form) {
    const trial = $("#trial"), vehicle = subject.vehicle = field(form, "vehicle").value;
    trial.replaceChildren("Trying…");
    const { plan, current_cost: cost, current_unassigned: left, changes } =
      await ask("api/try", {}, { ...theDay(), events: [{ type: "vehicle_down", vehicle_id: vehicle, at: eventTime() }] }).finally(() => trial.replaceChildren());
    const more = plan.cost - cost, lost = plan.unassigned.length - left;
    const adopt = element("button", { textContent: `Take ${vehicle} off the road` });
    adopt.dataset.do = "down";
    trial.append(
      element("p", {}, element("b", {}, lost > 0 ? `${counted(lost, "order")} could not be served.` : "No order is lost."),
        ` The day would cost ${plan.cost.toFixed(2)}, which is ${Math.abs(more) < 0.005 ? "the same" : `${Math.abs(more).toFixed(2)} ${more < 0 ? "less" : "more"}`}.`),
      element("ul", {}, ...changes.map((change) => element("li", {}, change))), adopt);
  },
});
