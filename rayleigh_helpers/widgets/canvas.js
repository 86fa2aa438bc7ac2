// A still picture, with curves on top that the kernel replaces.
const SVG = "http://www.w3.org/2000/svg";

function element(name, attributes, parent) {
  const node = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  return parent.appendChild(node);
}

function render({ model, el }) {
  const [width, height] = model.get("size");
  const style = "width: 100%; max-width: 980px; background: white";
  const svg = element("svg", { viewBox: `0 0 ${width} ${height}`, class: "explorer", style }, el);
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
}

export default { render };
