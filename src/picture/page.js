// @ts-check
/** @param {HTMLElement} figure */
function makeStepper(figure) {
  const slider = figure.querySelector("input");
  if (!slider) return;
  const show = () => {
    const step = slider.valueAsNumber;
    figure.querySelectorAll("g").forEach((group) => group.classList.toggle("later", Number(group.dataset.step) > step));
    figure.querySelectorAll("li").forEach((line, index) => (line.hidden = index !== step));
  };
  slider.addEventListener("input", show);
  figure.querySelectorAll("button").forEach((button) =>
    button.addEventListener("click", () => {
      slider.valueAsNumber += Number(button.value);
      show();
    }),
  );
  show();
}
document.querySelectorAll("figure").forEach(makeStepper);
