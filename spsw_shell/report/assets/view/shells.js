// The model's geometry: each element is a square table of points, as in report/facets.py.

const unpacked = new WeakMap();

// An array that report/view_data.py packed.
function unpack(packed) {
  if (!unpacked.has(packed)) {
    const text = atob(packed[1]);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    unpacked.set(packed, new window[`${packed[0]}Array`](bytes.buffer));
  }
  return unpacked.get(packed);
}

// Values at each element's points, from those at its nodes or corners.
function interpolate(values, width, members, weights, pointsEach) {
  const count = weights.length / pointsEach;
  const cells = members.length / count;
  const found = new Float32Array(cells * pointsEach * width);
  for (let cell = 0, at = 0; cell < cells; cell++) {
    for (let point = 0; point < pointsEach; point++, at += width) {
      for (let k = 0; k < count; k++) {
        const weight = weights[point * count + k];
        const from = members[cell * count + k] * width;
        for (let axis = 0; axis < width; axis++) found[at + axis] += weight * values[from + axis];
      }
    }
  }
  return found;
}

class Shells {
  constructor(data) {
    for (const [name, packed] of Object.entries(data.mesh)) this[name] = unpack(packed);
    this.facets = data.facets;
    this.pointsEach = (data.facets + 1) ** 2;
    this.rest = this.fromNodes(this.points, 3);
    this.size = [0, 1, 2].map((axis) => {
      const places = this.points.filter((_, i) => i % 3 === axis).sort();
      return places.at(-1) - places[0];
    });
    this.showFrame(true);
  }

  fromNodes(values, width) {
    return interpolate(values, width, this.nodes, this.shapes, this.pointsEach);
  }

  fromCorners(values) {
    return interpolate(values, 1, this.corners, this.betweenCorners, this.pointsEach);
  }

  fromCells(values) {
    return new Float32Array(values.length * this.pointsEach).map((_, i) => values[this.cellOf(i)]);
  }

  cellOf(point) {
    return Math.floor(point / this.pointsEach);
  }

  isShown(point) {
    return this.hasFrame || !this.inFrame[this.cellOf(point)];
  }

  // Sets the triangles that are drawn. VTK's lists give each one's count of points first.
  showFrame(shown) {
    this.hasFrame = shown;
    const row = this.facets + 1;
    const triangles = [];
    for (let first = 0; first < this.rest.length / 3; first += this.pointsEach) {
      for (let i = 0; i < this.facets && this.isShown(first); i++) {
        for (let j = 0, a = first + i * row; j < this.facets; j++, a++) {
          triangles.push(3, a, a + row, a + row + 1, 3, a, a + row + 1, a + 1);
        }
      }
    }
    this.triangles = Uint32Array.from(triangles);
  }

  // The lines along some sides, each of which is given by its first two points.
  lines(sides) {
    const lines = [];
    for (let i = 0; i < sides.length; i += 2) {
      if (!this.isShown(sides[i])) continue;
      const stride = sides[i + 1] - sides[i];
      lines.push(this.facets + 1);
      for (let k = 0; k <= this.facets; k++) lines.push(sides[i] + k * stride);
    }
    return Uint32Array.from(lines);
  }

  deform(displacement, factor) {
    this.moved = this.fromNodes(this.points.map((at, i) => at + factor * displacement[i]), 3);
    return this.moved;
  }

  // Each point's normal, from its neighbours in the element, so that a fold is shaded smoothly.
  normals() {
    const { moved, facets, pointsEach } = this;
    const row = facets + 1;
    const normals = new Float32Array(moved.length);
    const from = (a, b) => [0, 1, 2].map((axis) => moved[3 * b + axis] - moved[3 * a + axis]);
    for (let point = 0; point < moved.length / 3; point++) {
      const first = point - (point % pointsEach);
      const [i, j] = [Math.floor((point - first) / row), (point - first) % row];
      // A triangle's last side has no length, so its neighbour's direction is taken.
      const level = point - (j === facets);
      const u = from(level - row * (i > 0), level + row * (i < facets));
      const v = from(point - (j > 0), point + (j < facets));
      const normal = cross(u, v);
      const size = Math.hypot(...normal) || 1;
      for (let axis = 0; axis < 3; axis++) normals[3 * point + axis] = normal[axis] / size;
    }
    return normals;
  }

  // The nearest triangle under a pixel: its three points, and the weight of each there.
  pick(camera, x, y) {
    const seen = camera.projectAll(this.moved);
    const { triangles } = this;
    let hit = null;
    let nearest = -Infinity;
    for (let t = 0; t < triangles.length; t += 4) {
      const a = 3 * triangles[t + 1], b = 3 * triangles[t + 2], c = 3 * triangles[t + 3];
      const ax = seen[a] - x, ay = seen[a + 1] - y, bx = seen[b] - x, by = seen[b + 1] - y;
      const cx = seen[c] - x, cy = seen[c + 1] - y;
      const u = bx * cy - by * cx, v = cx * ay - cy * ax, w = ax * by - ay * bx;
      const area = u + v + w;
      if (Math.abs(area) < 1e-6 || u / area < 0 || v / area < 0 || w / area < 0) continue;
      const depth = (u * seen[a + 2] + v * seen[b + 2] + w * seen[c + 2]) / area;
      if (depth <= nearest) continue;
      nearest = depth;
      hit = { points: [a / 3, b / 3, c / 3], weights: [u / area, v / area, w / area] };
    }
    return hit;
  }
}

// What an array of the points holds at a place that was picked.
function valueAt({ points, weights }, values, width = 1, axis = 0) {
  return points.reduce((sum, point, k) => sum + weights[k] * values[point * width + axis], 0);
}

function placeOf(hit, positions) {
  return [0, 1, 2].map((axis) => valueAt(hit, positions, 3, axis));
}
