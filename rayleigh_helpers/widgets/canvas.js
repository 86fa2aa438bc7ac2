// A still picture, with curves on top that the kernel replaces.
const SVG = "http://www.w3.org/2000/svg";

function element(name, attributes, parent) {
  const node = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  return parent.appendChild(node);
}

// A clear sheet over one panel, which tells the kernel where it is pressed.
function addPad(model, svg) {
  const [x, y, width, height] = model.get("pad");
  const style = "cursor: crosshair; touch-action: none";
  const pad = element("rect", { x, y, width, height, class: "pad", fill: "transparent", style }, svg);
  const tell = ({ clientX, clientY }) => {
    const box = pad.getBoundingClientRect();
    model.set("pointer", [(clientX - box.left) / box.width, (box.bottom - clientY) / box.height]);
    model.save_changes();
  };
  pad.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    pad.setPointerCapture(event.pointerId);
    tell(event);
  });
  pad.addEventListener("pointermove", (event) => pad.hasPointerCapture(event.pointerId) && tell(event));
}

function render({ model, el }) {
  const [width, height] = model.get("size");
  const style = "width: 100%; max-width: 980px; background: white";
  const left = model.get("left") * width;
  const viewBox = `${left} 0 ${width - left} ${height}`;
  const svg = element("svg", { viewBox, class: "explorer", style }, el);
  const frame = element("image", { width, height }, svg);
  const layer = element("g", { "stroke-linejoin": "round" }, svg);
  const showFrame = () => frame.setAttribute("href", model.get("frame"));
  const showCurves = () => {
    layer.replaceChildren();
    for (const { box, ...look } of model.get("curves")) {
      const [x, y, width, height] = box; // an inner svg clips the curve to its axes
      element("path", look, element("svg", { x, y, width, height, viewBox: box.join(" ") }, layer));
    }
  };
  model.on("change:frame", showFrame);
  model.on("change:curves", showCurves);
  showFrame();
  showCurves();
  if (model.get("pad").length) addPad(model, svg);
}

export default { render };
