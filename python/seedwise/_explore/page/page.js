// Sends what the user does to tab.py, and puts the panels that come back in place. It holds no state of the run.
(() => {
  "use strict";
  const body = document.body;
  const byId = id => document.getElementById(id);
  const all = selector => [...document.querySelectorAll(selector)];
  const token = new URLSearchParams(location.search).get("token");
  const address = (route, query) => `${route}?${new URLSearchParams({ token, ...query })}`;
  const markup = {};
  let wire = null;
  let sent = 0;
  let typing = null;  // The field whose text has not been sent yet.
  let pressed = false;  // While a button is held, replacing it would lose the click.

  function send(action, value = "", name = "") {
    body.classList.add("busy");
    if (wire) wire.request = JSON.stringify({ number: ++sent, action, name, value });
  }

  function warn(text) {
    byId("alert").textContent = text;
    byId("alert").hidden = !text;
  }

  function replacePanel(id, html) {
    const panel = byId(id);
    const focused = panel.contains(document.activeElement) ? document.activeElement : null;
    const place = [...panel.querySelectorAll("button, input, select")].indexOf(focused);
    const scrolled = panel.querySelector(".scroll")?.scrollLeft;
    panel.innerHTML = markup[id] = html;  // Escaped by the server's templates.
    panel.querySelectorAll("button, input, select")[place]?.focus({ preventScroll: true });
    if (scrolled) panel.querySelector(".scroll")?.scrollTo(scrolled, 0);
  }

  function setControls(state) {
    for (const control of all("#controls [name]")) {
      if (control.type === "radio") control.checked = control.value === state.form[control.name];
      else if (control !== typing) control.value = state.form[control.name];
    }
    for (const part of all("[data-control]")) part.hidden = state.unused.includes(part.dataset.control);
  }

  function render() {
    if (!wire.state) return;
    const state = JSON.parse(wire.state);
    for (const [id, html] of Object.entries(state.panels)) {
      if (markup[id] !== html && !(pressed && byId(id).contains(pressed))) replacePanel(id, html);
    }
    if (state.heard !== sent) return;
    if (!pressed || pressed.type !== "range") setControls(state);
    if (state.flags.unread && !body.classList.contains("unread")) body.dataset.view = "data";
    for (const [flag, isSet] of Object.entries(state.flags)) body.classList.toggle(flag, isSet);
  }

  async function transfer(what, request, then) {
    warn("");
    body.classList.add("transferring");
    try {
      const response = await request();
      if (response.ok) await then(response);
      else warn(await response.text());
    } catch {
      warn(`The ${what} failed. Is seedwise explore still running?`);
    } finally {
      body.classList.remove("transferring");
    }
  }

  function upload(role, file) {
    if (!file) return;
    if (file.size > Number(body.dataset.mostBytes)) return warn(body.dataset.tooLarge);
    const request = () => fetch(address("upload", { role, name: file.name }), { method: "PUT", body: file });
    transfer("upload", request, () => {
      if (role === "network") body.dataset.view = "network";
      body.classList.remove("unread");
      send("look");
    });
  }

  function download(what) {
    transfer("download", () => fetch(address("download", { what, title: byId("title").value })), async response => {
      const link = document.createElement("a");
      link.download = response.headers.get("Content-Disposition").split('"')[1];
      link.href = URL.createObjectURL(await response.blob());
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    });
  }

  document.addEventListener("click", event => {
    const { action, value, show, copy, upload: role, download: what } = event.target.closest("button")?.dataset ?? {};
    if (action === "select" || action === "go_to") [byId("search").value, body.dataset.view] = ["", "network"];
    if (action) send(action, value);
    if (show) body.dataset.view = show;
    if (copy) navigator.clipboard.writeText(byId(copy).textContent);
    if (role) byId(`upload-${role}`).click();
    if (what) download(what);
  });

  document.addEventListener("change", ({ target }) => {
    typing = null;
    if (target.type === "file") {
      upload(target.dataset.role, target.files[0]);
      target.value = "";
    } else if (target.name) {
      send("set", target.value, target.name);
    }
  });

  document.addEventListener("input", ({ target }) => {
    if (target.id === "search") send("search", target.value);
    else if (target.type === "range") document.querySelector(`.field [name=${target.name}]`).value = target.value;
    else if (target.type === "text") typing = target;
  });

  document.addEventListener("keydown", ({ target, key }) => {
    if (target.id === "search" && key === "Enter") byId("found").querySelector("button")?.click();
    if (key === "Escape") send("select");
  });

  document.addEventListener("focusout", () => { typing = null; });
  document.addEventListener("pointerdown", ({ target }) => { pressed = target.closest("button, [type=range]"); });
  for (const end of ["pointerup", "pointercancel"]) {
    document.addEventListener(end, () => setTimeout(() => {
      pressed = null;
      if (wire) render();
    }));
  }

  document.addEventListener("dragover", event => {
    event.preventDefault();
    body.classList.add("dragging");
  });
  document.addEventListener("dragleave", () => body.classList.remove("dragging"));
  document.addEventListener("drop", event => {
    event.preventDefault();
    body.classList.remove("dragging");
    upload(event.target.closest("[data-upload]")?.dataset.upload ?? "network", event.dataTransfer.files[0]);
  });

  (function connect() {
    const shared = Bokeh.documents[0];
    wire = shared?.get_model_by_name("wire");
    if (!wire) return setTimeout(connect, 20);
    wire.properties.state.change.connect(render);
    shared.on_event("connection_lost", () => warn("seedwise explore has ended, or the connection was lost. Reload to try again."));
    shared.on_event("client_reconnected", () => location.reload());
    body.classList.add("connected");
    send("look");
  })();
})();
