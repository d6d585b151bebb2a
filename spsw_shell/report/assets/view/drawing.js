// Draws the shells with vtk.js, in the scene that report/view_library.py describes.

function hasWebGL() {
  const context = document.createElement("canvas").getContext("webgl2");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return Boolean(context);
}

// The library takes over the whole page unless it is given a place, so it is run only now.
async function startLibrary(holder, source, scene) {
  let isOpen = false;
  window.loadDataSet = () => {
    if (!isOpen) window.OfflineLocalView.load(holder, { base64Str: scene });
    isOpen = true;
  };
  const script = Object.assign(document.createElement("script"), { type: "module", textContent: source });
  document.body.append(script);
  // It has no call for when the scene is built.
  for (let waited = 0; waited < 500; waited++) {
    const renderer = window.global?.renderWindow?.getRenderers().at(-1);
    if (renderer?.getActors()[0]?.getMapper().getInputData().getPointData().getScalars()) {
      return new Drawing(window.global.renderWindow, renderer);
    }
    await new Promise((wake) => setTimeout(wake, 10));
  }
  throw new Error("vtk.js did not open its scene");
}

const channels = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16) / 255);

class Drawing {
  constructor(canvas, renderer) {
    Object.assign(this, { canvas, renderer });
    [this.surface, this.sides, this.borders] = renderer.getActors();
    canvas.removeRenderer(canvas.getRenderers()[0]);
    canvas.getInteractor().unbindEvents();
    renderer.setBackground(1, 1, 1);
    renderer.getActiveCamera().setParallelProjection(true);
    renderer.getLights()[0].setLightTypeToSceneLight();
    const mapper = this.surface.getMapper();
    mapper.setInterpolateScalarsBeforeMapping(true);
    mapper.setResolveCoincidentTopologyToPolygonOffset();
    mapper.setRelativeCoincidentTopologyPolygonOffsetParameters(0, 2);
    for (const [actor, colour] of [[this.sides, "#46505c"], [this.borders, "#20262e"]]) {
      actor.getProperty().setColor(...channels(colour));
      actor.getProperty().setLighting(false);
    }
    const values = this.shapeOf(this.surface).getPointData();
    const normals = values.getScalars().newClone();
    normals.setName("normals");
    values.setNormals(normals);
  }

  shapeOf(actor) {
    return actor.getMapper().getInputData();
  }

  join(shells) {
    this.shapeOf(this.surface).getPolys().setData(shells.triangles);
    this.shapeOf(this.sides).getLines().setData(shells.lines(shells.sides));
    this.shapeOf(this.borders).getLines().setData(shells.lines(shells.borders));
  }

  move(points, normals) {
    this.shapeOf(this.surface).getPointData().getNormals().setData(normals, 3);
    for (const shape of this.renderer.getActors().map(this.shapeOf)) {
      shape.getPoints().setData(points, 3);
      shape.modified();
    }
  }

  // `bands` counts the colours from zero, so 2.5 is the middle of the third.
  colour(bands, colours, shaded) {
    const mapper = this.surface.getMapper();
    const table = mapper.getLookupTable();
    table.removeAllPoints();
    colours.forEach((colour, band) => {
      for (const edge of [band, band + 0.999]) table.addRGBPoint(edge, ...channels(colour));
    });
    mapper.setUseLookupTableScalarRange(true);
    this.shapeOf(this.surface).getPointData().getScalars().setData(bands, 1);
    this.shapeOf(this.surface).modified();
    // A little shading tells a flange from a web. More shows the folds, but shifts the colours.
    const ambient = shaded ? 0.5 : 0.8;
    this.surface.getProperty().setAmbient(ambient);
    this.surface.getProperty().setDiffuse(1.36 * (1 - ambient));
  }

  render(camera, reach) {
    const { centre, towards, right, up, stage } = camera;
    const eye = this.renderer.getActiveCamera();
    eye.setFocalPoint(...centre);
    eye.setPosition(...along(centre, towards, 2 * reach));
    eye.setViewUp(...up);
    eye.setParallelScale(stage.clientHeight / 2 / camera.pixels);
    eye.setClippingRange(reach / 10, 4 * reach);
    // From the upper left, across the buckles of a wall that sways to the right.
    this.renderer.getLights()[0].setPosition(...along(along(towards, right, -0.6), up, 0.7));
    const size = [stage.clientWidth, stage.clientHeight].map((side) => Math.round(side * devicePixelRatio));
    this.canvas.getViews()[0].setSize(...size);
    this.canvas.render();
  }
}
