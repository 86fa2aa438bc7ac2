"""Truths at a finite size, from other programs and closed forms. Each gives C_abs and C_sca."""

import miepython
import numpy as np
import rustmatrix
from scipy.integrate import lebedev_rule
from scipy.special import spherical_jn, spherical_yn


def mie(m, k, radius):
    """With the asymmetry parameter as a third row.

    miepython's own efficiencies take a shortcut at a small |m|x, which fails for |m| far below 1.
    """
    rows = []
    for index, x in np.broadcast(m, k * radius):
        a, b = miepython.coefficients(np.conj(index), x)
        weights = 2 * (2 * np.arange(1, len(a) + 1) + 1) / x**2
        g = miepython.efficiencies_mx(np.conj(index), x)[3]
        rows.append([weights @ (a + b).real, weights @ (abs(a) ** 2 + abs(b) ** 2), g])
    ext, sca, g = np.transpose(rows)
    return np.array([np.pi * radius**2 * (ext - sca), np.pi * radius**2 * sca, g])


ORDERS = np.arange(1, 9)[:, None]


def coated_coefficients(core, shell, k, inner, outer):
    """Aden and Kerker's a and b, by carrying each wave's admittance outwards."""
    n = ORDERS

    def riccati(z):
        j, y = spherical_jn(n, z), spherical_yn(n, z)
        return z * j, j + z * spherical_jn(n, z, True), z * y, y + z * spherical_yn(n, z, True)

    for power in (-1, 1):  # electric, and magnetic
        u, du, _, _ = riccati(core * k * inner + 0j)
        slope = (core / shell) ** power * du / u
        u, du, v, dv = riccati(shell * k * inner)
        share = (du - slope * u) / (dv - slope * v)
        u, du, v, dv = riccati(shell * k * outer)
        slope = shell**power * (du - share * dv) / (u - share * v)
        u, du, v, dv = riccati(k * outer)
        yield (du - slope * u) / (du + 1j * dv - slope * (u + 1j * v))


def coated_mie(core, shell, k, inner, outer):
    a, b = coated_coefficients(core, shell, k, inner, outer)
    ext, sca = np.sum(
        (2 * ORDERS + 1) * np.array([(a + b).real, abs(a) ** 2 + abs(b) ** 2]), axis=1
    )
    return 2 * np.pi / k**2 * np.array([ext - sca, sca])


def coated_backscatter(core, shell, k, inner, outer):
    a, b = coated_coefficients(core, shell, k, inner, outer)
    return np.pi / k**2 * abs(np.sum((2 * ORDERS + 1) * (-1) ** ORDERS * (a - b))) ** 2


def scatterer(ratio, m, k, radius, **more):
    """A spheroid with this a/b, or with `shape=` a cylinder.

    A cylinder's edges converge slowly: at ddelt=1e-4 it is 0.8 % off, and at 1e-6 about 0.1 %.
    """
    ddelt = 1e-6 if more.get("shape") == rustmatrix.Scatterer.SHAPE_CYLINDER else 1e-4
    size = {"radius": float(radius), "wavelength": 2 * np.pi / k, "axis_ratio": ratio}
    return rustmatrix.Scatterer(m=complex(m), ddelt=ddelt, ndgs=4, **size, **more)


def lit_from(body, theta_deg):
    """[absorption or scattering, field along θ or φ], for light at this angle to the axis."""
    (x, y, z), weights = lebedev_rule(11)
    body.set_geometry((theta_deg, theta_deg, 0, 0, 0, 0))
    ext, sca = 2 * body.wavelength * body.get_S().diagonal().imag, 0
    for theta, phi, weight in zip(np.arccos(z), np.arctan2(y, x), weights, strict=True):
        body.set_geometry((theta_deg, np.degrees(theta), 0, np.degrees(phi) % 360, 0, 0))
        sca += weight * np.sum(np.abs(body.get_S()) ** 2, axis=0)
    return np.array([ext - sca, sca])


def t_matrix(ratio, m, k, radius, theta_deg=None, **more):
    """In random orientation, or with the light at an angle to the axis and the field along θ."""
    cosines, weights = (half[4:] for half in np.polynomial.legendre.leggauss(8))
    found = []
    for case in np.broadcast(m, k, radius):
        body = scatterer(ratio, *case, **more)
        if theta_deg is None:
            each = [lit_from(body, np.degrees(np.arccos(c))).mean(axis=1) for c in cosines]
            found.append(weights @ each)
        else:
            found.append(lit_from(body, theta_deg)[:, 0])
    return np.transpose(found)


def band_errors(spectrum, truth):
    found = np.array([spectrum.absorption, spectrum.scattering])
    return np.abs(found - truth[:2]).sum(axis=-1) / truth[:2].sum(axis=-1)


def mie_field(m, k, radius, points):
    """E in and around a sphere, for a wave along z with its field along x (Bohren and Huffman)."""
    x, y, z = np.transpose(points)
    r, phi = np.sqrt(x * x + y * y + z * z), np.arctan2(y, x)
    cos, sin, n = z / r, np.hypot(x, y) / r, np.arange(1, 16)[:, None]
    pi = [0 * r, 1 + 0 * r]
    for l in range(2, len(n) + 1):
        pi.append(((2 * l - 1) * cos * pi[-1] - l * pi[-2]) / (l - 1))
    tau, pi = n * cos * pi[1:] - (n + 1) * np.array(pi[:-1]), np.array(pi[1:])

    def radial(rho, is_outgoing):
        value, slope = (
            spherical_jn(n, rho, d) + (1j * spherical_yn(n, rho, d) if is_outgoing else 0)
            for d in (False, True)
        )
        return value, value + rho * slope

    def waves(rho, is_outgoing, magnetic, electric):
        """Σ E_n (magnetic·M_o1n - i electric·N_e1n), along r, θ and φ."""
        value, slope = radial(rho, is_outgoing)
        M = [0 * pi, np.cos(phi) * pi * value, -np.sin(phi) * tau * value]
        N = [np.cos(phi) * n * (n + 1) * sin * pi * value, np.cos(phi) * tau * slope]
        N = np.array([*N, -np.sin(phi) * pi * slope]) / rho
        return np.sum(1j**n * (2 * n + 1) / (n * n + n) * (magnetic * M - 1j * electric * N), 1)

    size = k * radius
    (j, dj), (h, dh), (u, du) = radial(size, False), radial(size, True), radial(m * size, False)
    a, b = ((f * u * dj - j * du) / (f * u * dh - h * du) for f in (m * m, 1))
    c, d = (g * (j * dh - h * dj) / (f * u * dh - h * du) for f, g in ((1, 1), (m * m, m)))
    outside = waves(k * r, False, np.ones_like(a), 1) - waves(k * r, True, b, a)
    E_r, E_theta, E_phi = np.where(r < radius, waves(m * k * r, False, c, d), outside)
    level = E_r * sin + E_theta * cos
    sideways = level * np.cos(phi) - E_phi * np.sin(phi), level * np.sin(phi) + E_phi * np.cos(phi)
    return np.column_stack([*sideways, E_r * cos - E_theta * sin])
