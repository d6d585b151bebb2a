// A gallery's slider shows one child of each of its lists of steps.
for (const slider of document.querySelectorAll(".slider input")) {
  slider.oninput = () => {
    for (const steps of slider.closest(".gallery").querySelectorAll(".steps")) {
      [...steps.children].forEach((step, index) => (step.hidden = index !== slider.valueAsNumber));
    }
  };
}
