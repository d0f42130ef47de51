// Machines for a rate: balances a page's production line for the machines that the reader picks.
// site/calculator.py writes the line and the machines, and parts/calculator*.html have the markup and the words.
(() => {
  const script = document.currentScript?.src ?? document.querySelector('script[src$="calculator.js"]').src;
  const TINY = 1e-9;
  // Smaller shares of a flow come from rounding.
  const NOISE = 1e-6;
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const add = (sums, key, amount) => sums.set(key, (sums.get(key) ?? 0) + amount);
  const whole = (count) => Math.ceil(count * (1 - NOISE));

  // ---- Balancing

  // The simplex method with Bland's rule. Each row ends in its right side, and `basis` has a feasible start.
  function minimise(rows, costs, basis) {
    let gains = costs.map((cost, column) => sum(rows.map((row, at) => costs[basis[at]] * row[column])) - cost);
    for (let round = 0; round < 50 * costs.length; round++) {
      const column = gains.findIndex((gain) => gain > TINY);
      if (column < 0) break;
      const limits = rows.map((row) => (row[column] > TINY ? Math.max(0, row.at(-1)) / row[column] : Infinity));
      const least = Math.min(...limits);
      if (least === Infinity) break;
      const leaving = basis.indexOf(Math.min(...basis.filter((_, at) => limits[at] === least)));
      const pivot = rows[leaving].map((value) => value / rows[leaving][column]);
      const reduced = (row) => (row[column] ? row.map((value, each) => value - row[column] * pivot[each]) : row);
      rows = rows.map((row, at) => (at === leaving ? pivot : reduced(row)));
      gains = reduced(gains);
      basis[leaving] = column;
    }
    return costs.map((_, column) => Math.max(0, rows[basis.indexOf(column)]?.at(-1) ?? 0));
  }

  const productivity = (stage) => Math.min(stage.machine?.productivity ?? 0, stage.cap);
  const perCraft = (stage, flow) => flow.amount + flow.bonus * productivity(stage);

  // The crafts of each stage for one of the product. Productivity shifts cycles and shared by-products, so this is a
  // linear programme: take nothing more from outside than the cost does, and leave nothing over that it uses up.
  function balance({ product, stages, outside, leftOver }) {
    const streams = [...new Set(stages.flatMap((stage) => stage.flows.map((flow) => flow.stream)))];
    const given = (stage, stream) => sum(stage.flows.filter((flow) => flow.stream === stream).map((flow) => perCraft(stage, flow)));
    // Columns are in multiples of the cost's own crafts, and rows in shares of their largest flow.
    const rows = streams.map((stream, at) => {
      const amounts = stages.map((stage) => given(stage, stream) * stage.crafts);
      const scale = Math.max(...amounts.map(Math.abs)) || 1;
      const slack = (sign) => streams.map((_, each) => (each === at ? sign : 0));
      return [...amounts.map((amount) => amount / scale), ...slack(1), ...slack(-1), Number(stream === product) / scale];
    });
    const costs = [
      ...stages.map(() => 1e-3),
      ...streams.map((stream) => (outside.includes(stream) ? 0 : 1e4)),
      ...streams.map((stream) => (leftOver.includes(stream) ? 0 : 1)),
    ];
    const solution = minimise(rows, costs, streams.map((_, at) => stages.length + at));
    return stages.map((stage, at) => (solution[at] > TINY ? solution[at] * stage.crafts : 0));
  }

  // Sets each stage's crafts per second, and gives the streams that the whole line takes and leaves.
  function run(line, rate) {
    const [net, moved] = [new Map([[line.product, -rate]]), new Map()];
    const work = (stage, crafts, count) => {
      stage.rate = crafts;
      for (const flow of stage.flows) count(flow.stream, perCraft(stage, flow) * crafts);
    };
    const count = (stream, amount) => {
      add(net, stream, amount);
      add(moved, stream, Math.abs(amount));
    };
    const rest = (sign) => new Map([...net].map(([stream, amount]) => [stream, sign * amount]).filter(([stream, amount]) => amount > NOISE * moved.get(stream)));
    balance(line).forEach((crafts, at) => work(line.stages[at], crafts * rate, count));
    const inputs = rest(-1);
    for (const stage of line.extractions) {
      const [main] = stage.flows;
      const crafts = Math.max(0, -net.get(main.stream) || 0) / perCraft(stage, main);
      work(stage, crafts, (stream, amount) => (amount < 0 ? add(inputs, stream, -amount) : count(stream, amount)));
    }
    return { inputs, leftovers: rest(1) };
  }

  function machineCount({ rate, seconds, machine }) {
    return rate && rate / Math.min((machine.speed ?? 0) / seconds, machine.mostCrafts ?? Infinity);
  }

  // ---- Reading the page

  function readLine([names, product, stages, extractions, lists, location, outside, leftOver, refuelled = []], shared) {
    // Where the page's location has another fuel than a machine's typical one.
    const here = shared.machines.map((machine) => ({ ...machine }));
    for (const [key, position, changes] of refuelled) Object.assign(here[shared.lists[key]?.[position]] ?? {}, changes);
    const read = ([list, seconds, crafts, flows, name, cap = Infinity]) => {
      const [key, first] = lists[list] ?? [];
      const all = (shared.lists[key] ?? []).map((number) => here[number]);
      const machine = all[first];
      const machines = all.filter((each) => each === machine || !shared.barred[each.barred].includes(location));
      flows = flows.map(([stream, amount, bonus = Math.max(amount, 0)]) => ({ stream, amount, bonus }));
      return { seconds, crafts, flows, name, cap, machine, machines };
    };
    const line = { names, product, outside, leftOver, stages: stages.map(read), extractions: extractions.map(read) };
    // A recipe that gives nothing is asked for by its crafts.
    if (product < 0) line.stages[0].flows.unshift({ stream: product, amount: 1, bonus: 0 });
    return line;
  }

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  // Gives the page's own link for a name, with its icon. Items and fluids go before the recipes of the same name.
  function linkFinder() {
    const links = new Map();
    for (const selector of [".fx-costs .fx-ref, .fx-steps td > .fx-ref", ".fx-tile", ".fx .fx-ref"]) {
      for (const link of document.querySelectorAll(selector)) {
        const isTile = link.matches(".fx-tile");
        const name = isTile ? link.querySelector("b")?.nextSibling?.textContent.slice(1) : link.textContent;
        if (!links.has(name)) links.set(name, link);
      }
    }
    return (name, icon) => {
      const link = links.get(name);
      const src = icon ? new URL(icon, script) : link?.querySelector("img")?.src;
      const picture = src ? [element("img", { src, alt: "" })] : [];
      return element(link?.href ? "a" : "span", { className: "fx-ref", ...(link?.href && { href: link.href }) }, ...picture, name);
    };
  }

  // ---- Numbers, as the rest of the page writes them

  function numberFormat({ decimal, group, watts }) {
    const signs = { ".": decimal, ",": group };
    const number = (value) => {
      if (!Number.isFinite(value)) return "∞";
      const digits = value < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: value < 1000 ? 2 : 0 };
      const notation = value >= 1e15 || (value && value < 1e-6) ? "scientific" : "standard";
      return Number(value.toPrecision(8)).toLocaleString("en-US", { notation, ...digits }).replace(/[.,]/g, (sign) => signs[sign]);
    };
    const power = (value) => {
      let prefix = 0;
      for (; value >= 999.5 && prefix < watts.length - 1; prefix++) value /= 1000;
      return number(value) + watts[prefix];
    };
    // Either sign is a decimal point, unless it is the language's own between groups of three digits.
    const parse = (text) => {
      text = text.normalize("NFKC").replace(/\s/g, "");
      const [first, ...groups] = text.split(decimal)[0].split(group);
      if (/^[1-9]\d{0,2}$/.test(first) && groups.every((each) => /^\d{3}$/.test(each))) text = text.replaceAll(group, "");
      text = text.replace(decimal, ".").replace(",", ".");
      return /^\d*\.?\d*$/.test(text) ? Number(text) : NaN;
    };
    return { number, power, parse };
  }

  // ---- Showing

  const slot = (parent, name) => parent.querySelector(`[data-slot="${name}"]`);

  // Builds the table, and gives the function that brings it up to date.
  function build(area, data, shared) {
    const link = linkFinder();
    area.insertAdjacentHTML("beforeend", shared.html);
    const line = readLine(data, shared);
    const stages = [...line.stages, ...line.extractions];
    const [input, unit, output] = ['[name="rate"]', '[name="unit"]', "output"].map((each) => area.querySelector(each));
    const { number, power, parse } = numberFormat(shared);
    const text = (key, values) => slot(slot(area, "texts").content, key).textContent.replace(/%\((\w+)\)s/g, (_, name) => values[name]);
    const perTime = (amount) => text(unit.value === "1" ? "second" : "minute", { amount: number(amount * unit.value) });
    const entry = (tag, amount, thing) => element(tag, {}, element("b", {}, amount), " ", thing);
    const streamLink = (stream) => (stream < 0 ? slot(area, "product").textContent : link(line.names[stream]));

    for (const stage of stages) {
      stage.row = slot(area, "stage").content.firstElementChild.cloneNode(true);
      slot(area, "stages").append(stage.row);
      const select = stage.row.querySelector("select");
      if (!stage.machine) {
        select.parentElement.replaceWith(element("span", { className: "fx-soft" }, text("uncounted")));
        continue;
      }
      select.ariaLabel = text("pick", { name: stage.name || line.names[stage.flows[0].stream] });
      select.append(...stage.machines.map((machine) => new Option(machine.name)));
      // Before the area's own listener, which shows the result.
      select.addEventListener("input", () => {
        const machine = stage.machines[select.selectedIndex];
        for (const each of slot(area, "everywhere").checked ? stages : [stage]) {
          if (each.machines.includes(machine)) each.machine = machine;
        }
      });
    }

    function showFlows(stage) {
      const flows = stage.flows.map((flow) => [perCraft(stage, flow), flow.stream]);
      const side = (sign) => flows.filter(([amount]) => sign * amount > 0).map(([amount, stream]) => entry("div", perTime(sign * amount * stage.rate), streamLink(stream)));
      slot(stage.row, "makes").replaceChildren(...(stage.name ? [element("small", {}, stage.name)] : []), ...side(1));
      slot(stage.row, "takes").replaceChildren(...side(-1));
    }

    function showMachines(stage, totals) {
      const { machine, row } = stage;
      const count = machineCount(stage);
      slot(row, "count").textContent = number(count);
      row.querySelector(".fx-pick img").src = new URL(machine.icon, script);
      row.querySelector("select").selectedIndex = stage.machines.indexOf(machine);
      const cell = slot(row, "power");
      cell.replaceChildren();
      if (!count) return;
      add(totals.machines, machine, whole(count));
      if (machine.fuel) {
        const [name, icon, amount, ash, ashIcon] = machine.fuel;
        add(totals.fuels, name, amount * count);
        totals.icons.set(name, icon).set(ash, ashIcon);
        if (ash) add(totals.ashes, ash, amount * count);
        cell.append(entry("div", perTime(amount * count), link(name, icon)));
      } else if (machine.energy) {
        // A machine that waits still has its drain.
        const watts = (machine.watts ?? 0) * count + (machine.drain ?? 0) * whole(count);
        const kind = ["electric", "heat"].includes(machine.energy) ? machine.energy : "fuel";
        add(totals.watts, kind, watts);
        cell.append(entry("div", power(watts), kind === "electric" ? "" : text(kind)));
      }
    }

    function showTally(name, entries) {
      slot(area, name).replaceChildren(...entries.map(([amount, thing]) => entry("li", amount, thing)));
      slot(area, name).parentElement.hidden = !entries.length;
    }

    return () => {
      const rate = parse(input.value) / unit.value;
      const isValid = rate > 0 && Number.isFinite(rate);
      // A zero is the start of "0.5".
      const isWrong = !isValid && !/^[\s0.,]*$/.test(input.value);
      input.ariaInvalid = isWrong;
      slot(area, "results").hidden = !isValid;
      output.textContent = isWrong ? text("invalid") : "";
      if (!isValid) return;
      const { inputs, leftovers } = run(line, rate);
      const totals = { machines: new Map(), watts: new Map(), fuels: new Map(), ashes: new Map(), icons: new Map() };
      for (const stage of stages) {
        // A by-product can make a step needless.
        stage.row.hidden = !stage.rate;
        showFlows(stage);
        if (stage.machine) showMachines(stage, totals);
      }
      const flows = (amounts, show) => [...amounts].map(([key, amount]) => [perTime(amount), show(key)]);
      const [fuels, ashes] = [totals.fuels, totals.ashes].map((amounts) => flows(amounts, (name) => link(name, totals.icons.get(name))));
      showTally("machines", [...totals.machines].map(([machine, count]) => [number(count), link(machine.name, machine.icon)]));
      showTally("energy", [...[...totals.watts].map(([kind, watts]) => [power(watts), text(kind)]), ...fuels]);
      showTally("inputs", flows(inputs, streamLink));
      showTally("leftovers", [...flows(leftovers, streamLink), ...ashes]);
      output.textContent = text("summary", { count: number(sum([...totals.machines.values()])), power: power(totals.watts.get("electric") ?? 0) });
    };
  }

  // Most readers never type a rate, so the machines are only loaded for those who do.
  function loadMachines() {
    if (window.factorioMachines) return Promise.resolve(window.factorioMachines);
    return new Promise((resolve, onerror) => {
      const src = new URL("calculator-machines.js", script);
      document.head.append(element("script", { src, onerror, onload: () => resolve(window.factorioMachines) }));
    });
  }

  for (const area of document.querySelectorAll(".fx-calculator[hidden]")) {
    const data = JSON.parse(area.dataset.line);
    const [names, product] = data;
    area.innerHTML = window.factorioCalculatorForm;
    if (product >= 0) slot(area, "product").textContent = names[product];
    let built;
    area.addEventListener("input", async () => {
      built ??= loadMachines().then((shared) => build(area, data, shared));
      // After a failed download, the next key tries again.
      const update = await built.catch((error) => {
        built = undefined;
        throw error;
      });
      update();
    });
    area.hidden = false;
  }
})();
