// The page that makes a depot and its fleet. It stores them as a problem without orders.

const depotFields = { id: textField("id"), where: positionField, open: clockField("open"), close: clockField("close"), setup: numberField("setup", 60) };
const dayFields = { timezone: textField("timezone"), max_trip: numberField("max_trip", 60) };
const vehicleFields = {
  id: textField("id"), capacity: amountsField("capacity"), skills: listField("skills"), driver: textField("driver"),
  fixed_cost: numberField("fixed_cost"), cost_per_km: numberField("cost_per_km"), cost_per_hour: numberField("cost_per_hour"),
};

const shiftOf = (row) => ["from", "until"].map((end) => clockOf(field(row, end).value.trim()));

// storedVehicles holds, by row, the vehicle as the daemon has it. A new one has no entry.
const storedVehicles = new Map();

function addVehicleRow(vehicle, stored) {
  const row = $("#fleet").appendChild($("#vehicle").content.firstElementChild.cloneNode(true));
  fill(row, vehicleFields, vehicle);
  [field(row, "from").value, field(row, "until").value] = (vehicle.shift ?? ["", ""]).map((end) => clockText(end ?? ""));
  if (stored) {
    storedVehicles.set(row, vehicle);
    field(row, "id").readOnly = true;
    row.querySelector("button").remove();
  }
  return row;
}

function vehicleOf(row) {
  const shift = shiftOf(row);
  return { ...edited(row, vehicleFields, storedVehicles.get(row) ?? {}), shift: shift.join("") ? shift : undefined };
}

function startSetup(form) {
  const { Spec: spec, Spares: spares } = JSON.parse(form.dataset.setup);
  $("#zones").append(...Intl.supportedValuesOf("timeZone").map((value) => element("option", { value })));
  fill(form, dayFields, spec ?? { timezone: Intl.DateTimeFormat().resolvedOptions().timeZone });
  if (!spec) return addVehicleRow({ id: "van1" });
  fill(form, depotFields, spec.depot);
  for (const vehicle of spec.vehicles ?? []) addVehicleRow(vehicle, true);
  // A spare's details stay as they are stored, and can be changed once it is in use.
  for (const id of spares ?? []) {
    const row = addVehicleRow({ id }, true);
    row.classList.add("spare");
    field(row, "active").checked = false;
    for (const input of $$("input:not([name=id], [name=active])", row)) input.hidden = true;
  }
}

Object.assign(actions, {
  addVehicle() {
    const last = $$("#fleet tr:not(.spare)").at(-1), like = last ? vehicleOf(last) : { id: "van0" };
    const taken = $$("#fleet [name=id]").map(({ value }) => value);
    let id = like.id ?? "van";
    do id = id.replace(/\d*$/, (number) => String(Number(number || 1) + 1).padStart(number.length, "0")); while (taken.includes(id));
    field(addVehicleRow({ ...like, id, driver: "" }), "id").focus();
  },
  dropVehicle: (button) => button.closest("tr").remove(),
  async saveDepot(form) {
    const { Spec: spec, Taken: taken } = JSON.parse(form.dataset.setup);
    const depot = edited(form, depotFields, spec?.depot ?? {});
    if (!spec && Object.hasOwn(taken ?? {}, depot.id) && form.dataset.made !== depot.id) throw new Error(`There is already a depot ${depot.id}.`);
    const vehicles = $$("#fleet tr:not(.spare)").map(vehicleOf);
    const { date } = await ask("api/import", { date: "today", name: "the depot", force: true }, { ...edited(form, dayFields, spec ?? {}), depot, vehicles, orders: [] });
    form.dataset.made = depot.id;
    await ask("api/roster", {}, { depot: depot.id, vehicles: $$("#fleet tr").map((row) => ({ id: field(row, "id").value.trim(), active: field(row, "active").checked })) });
    location.assign(`prepare?${new URLSearchParams({ depot: depot.id, date })}`);
  },
});

if ($("#setup")) startSetup($("#setup"));
