// The JupyterLab extension. It has no build step: this file answers as a federated module would,
// and takes JupyterLab's own packages from the scope that they are shared in.
(() => {
  const PLUGIN = "sms-teach:lessons";
  const VIEW = "application/vnd.jupyter.widget-view+json";
  const OURS = "sms_teach"; // Our key in the metadata of an output, and of a cell.
  const cutShort = new WeakSet(); // The notebooks whose run ended in an error or an interrupt.
  let shared;
  const load = async (name) => (await Object.values(shared[name])[0].get())();

  const codeCells = (panel) => panel.content.widgets.filter((cell) => cell.model.type === "code");
  const sourceOf = (cell) => cell.model.sharedModel.getSource();

  // A notebook that was saved by the first release has no mark on our widgets.
  const NAMES = /^<(Lab|Editor|Stepper|BranchTree|Candidates|Pairing|PossibleWorlds|Lying|QuestionGame|Experiment|Upload)\b/;
  const isUnmarkedWidget = ({ data }) => data["image/png"] && NAMES.test(data["text/plain"]);

  // The outputs that are our widgets, each with its view, shown or set aside.
  function widgetOutputs(panel) {
    return codeCells(panel)
      .flatMap(({ model: { outputs } }) => Array.from({ length: outputs.length }, (_, at) => outputs.get(at)))
      .map((output) => ({ output, view: output.data[VIEW] ?? output.metadata[OURS]?.view }))
      .filter(({ output, view }) => view && (output.metadata[OURS] || isUnmarkedWidget(output)));
  }

  // Do something to a notebook without making it count as changed.
  async function quietly(panel, work) {
    const readersPart = () =>
      JSON.stringify(panel.content.widgets.map((cell) => [sourceOf(cell), cell.model.getMetadata(OURS)]));
    const [wasSaved, before] = [!panel.model.dirty, readersPart()];
    await work();
    if (!panel.isDisposed && wasSaved && readersPart() === before) panel.model.dirty = false;
  }

  // Until the kernel says that it has the widget, a view would only show an error.
  function showPictures(panel) {
    for (const { output, view } of widgetOutputs(panel)) {
      const { [VIEW]: shown, ...data } = output.data;
      if (shown) output.setData({ data, metadata: { ...output.metadata, [OURS]: { view } } });
    }
  }

  // Show the widgets that the kernel still has. Says whether there are any.
  async function showLiveWidgets(panel, kernel) {
    const reply = await kernel.requestCommInfo({ target_name: "jupyter.widget" });
    const live = widgetOutputs(panel).filter(({ view }) => view.model_id in reply.content.comms);
    for (const { output, view } of live) {
      if (!output.data[VIEW]) output.setData({ data: { ...output.data, [VIEW]: view } });
    }
    return live.length > 0;
  }

  // The server knows the installed course, and says which cells are its own.
  async function runOwnCells(panel, { CodeCell, ServerConnection }) {
    const cells = codeCells(panel);
    const sources = cells.map(sourceOf);
    const server = ServerConnection.makeSettings();
    const request = { method: "POST", body: JSON.stringify({ path: panel.context.path, sources }) };
    const reply = await ServerConnection.makeRequest(`${server.baseUrl}sms-teach/own-cells`, request, server);
    cutShort.add(panel);
    for (const at of reply.ok ? await reply.json() : []) {
      if (panel.isDisposed || cells[at].isDisposed || sourceOf(cells[at]) !== sources[at]) return;
      const result = await CodeCell.execute(cells[at], panel.sessionContext); // This does not scroll.
      if (result?.content.status !== "ok") return;
    }
    cutShort.delete(panel);
  }

  async function wake(panel, mayRun, jupyter) {
    const kernel = panel.sessionContext.session?.kernel;
    if (!kernel) return;
    const work = async () => {
      if (!(await showLiveWidgets(panel, kernel)) && (await mayRun())) await runOwnCells(panel, jupyter);
    };
    // A restart or a closed tab ends the work by an exception. The pictures are still there.
    await quietly(panel, work).catch((error) => console.warn("sms-teach:", error));
  }

  // A restart leaves dead widgets. Wait a moment, in case Run All follows it.
  function wakeAfterRestart(panel, wakeUp) {
    let isNew = false;
    panel.sessionContext.kernelChanged.connect(() => (isNew = true));
    panel.sessionContext.statusChanged.connect((_, status) => {
      if (status.endsWith("restarting")) isNew = true;
      if (status !== "idle" || !isNew) return;
      isNew = false;
      setTimeout(() => !panel.isDisposed && (cutShort.has(panel) || widgetOutputs(panel).length) && wakeUp(), 1000);
    });
  }

  // A widget's work is saved in its cell's metadata. See widgets/web/keeping.js.
  function keepWorkInCells(panel) {
    panel.node.addEventListener("sms-teach-work", ({ target, detail }) => {
      const cell = panel.content.widgets.find(({ node }) => node.contains(target))?.model;
      if (!cell) return;
      const { [detail.name]: saved, ...others } = cell.getMetadata(OURS) ?? {};
      if (!detail.entry) detail.saved = saved;
      else if (detail.entry.work || detail.entry.draft) cell.setMetadata(OURS, { ...others, [detail.name]: detail.entry });
      else if (Object.keys(others).length) cell.setMetadata(OURS, others);
      else cell.deleteMetadata(OURS);
    });
  }

  async function extension() {
    const { INotebookTracker } = await load("@jupyterlab/notebook");
    const { ISettingRegistry } = await load("@jupyterlab/settingregistry");
    const { CodeCell } = await load("@jupyterlab/cells");
    const { ServerConnection } = await load("@jupyterlab/services");

    function activate(app, notebooks, registry) {
      let settings;
      const loaded = registry.load(PLUGIN).then((found) => (settings = found));
      const isOn = () => settings?.composite.runOnOpen === true;
      app.commands.addCommand("sms-teach:run-on-open", {
        label: "Run Lessons When They Open",
        isToggled: isOn,
        execute: () => settings.set("runOnOpen", !isOn()),
      });
      notebooks.widgetAdded.connect(async (_, panel) => {
        const wakeUp = () => wake(panel, () => loaded.then(isOn), { CodeCell, ServerConnection });
        keepWorkInCells(panel);
        await panel.context.ready;
        await quietly(panel, () => showPictures(panel));
        // On a phone, the file browser would leave a lesson no room at all.
        if (innerWidth < 700 && codeCells(panel).some((cell) => sourceOf(cell).includes("sms_teach"))) {
          app.restored.then(() => app.shell.collapseLeft?.());
        }
        await panel.sessionContext.ready;
        wakeAfterRestart(panel, wakeUp);
        await wakeUp();
      });
    }

    const plugin = { id: PLUGIN, autoStart: true, requires: [INotebookTracker, ISettingRegistry], activate };
    return () => ({ __esModule: true, default: plugin });
  }

  (window._JUPYTERLAB ??= {})["sms-teach"] = { init: (scope) => void (shared = scope), get: extension };
})();
