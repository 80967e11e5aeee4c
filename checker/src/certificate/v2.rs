//! Format 2, which the rules read. It grows by keys that are left out when they are not used, so
//! these types are for the prover alone: other programs use [`super::Stored`].

use super::parts::format_parts;
pub use super::parts::*;
pub use super::{Int, Rat};
use serde::{Deserialize, Serialize};

pub const VERSION: u32 = 2;

format_parts! {
    /// A claim and its proof. A file adds the format version and a digest.
    pub struct Certificate {
        pub claim: Claim,
        /// Exactly what the checker derives: one entry for each field that needs GRH, in order.
        pub assumptions: Vec<Assumption>,
        /// Why the prover stopped short. A remark, which the checker does not vouch for.
        pub obstacles: Vec<Obstacle>,
        /// A proof for each prime above 2⁶⁴ in use. Each may rely on those before it.
        pub large_primes: Vec<LargePrime>,
        /// Absent if the proof needs none, or the prover stopped before it knew the twists.
        pub descent: Option<Descent>,
        /// A prime, or 0 for the real place, at which the curve has no point.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub insoluble_at: Option<Int>,
        /// The curve's quotients of genus 1 over Q, if the proof uses them.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub bielliptic: Option<Box<Bielliptic>>,
    }

    /// A model y² = ax⁶ + bx⁴z² + cx²z⁴ + dz⁶, and the ranks of the elliptic curves that it covers.
    pub struct Bielliptic {
        /// Its sextic is even, and may have any leading coefficient.
        pub model: Model,
        /// S: it holds 2 and every prime of a, d and the discriminant of au³ + bu² + cu + d.
        pub bad_primes: Vec<Int>,
        /// The first is Q.
        pub fields: Vec<Field>,
        /// E₁, on which X = ax²/z², and E₂, on which X = dz²/x².
        pub quotients: [Option<RationalQuotient>; 2],
    }

    /// Y² = X³ + bX² + acX + a²d over Q, or the same with the coefficients reversed.
    pub struct RationalQuotient {
        /// The field factors of the cubic's algebra, with ω = 0.
        pub resolvent: Vec<ResolventFactor>,
        pub group: Group,
    }

    pub struct Obstacle {
        pub kind: ObstacleKind,
        /// The index of the twist that it leaves open, if it concerns one twist.
        pub twist: Option<usize>,
    }

    #[derive(Copy, PartialOrd, Ord, Hash)]
    #[serde(rename_all = "kebab-case")]
    pub enum ObstacleKind {
        Rank,
        Generators,
        EmptyTwist,
        Time,
        Memory,
        /// Only in upgraded certificates.
        NoWeierstrassPoint,
        /// The group is known, but no sieve and Chabauty prime were found that finish the twist.
        Chabauty,
        /// A step of the descent could not be carried out.
        Descent,
        /// The known points of J fall short of its Selmer group: either Sha[2] is not trivial, or
        /// a generator is out of reach.
        SelmerGap,
    }

    pub struct Descent {
        pub model: Model,
        /// S: it holds 2 and every prime of g's discriminant and leading coefficient, ascending.
        pub bad_primes: Vec<Int>,
        pub fields: Vec<Field>,
        /// The field factors of A.
        pub factors: Vec<Factor>,
        /// The pairs of roots that a quotient may use.
        pub root_pairs: Vec<RootPair>,
        /// On a sextic model, the classes in A of −1 and then of each prime of S. Otherwise empty.
        pub scalars: Vec<Vec<UnitProduct>>,
        /// J(Q). Its local images bound the twists, whether or not it has generators.
        pub jacobian: Group,
        /// On a sextic model, a divisor by which C embeds in J, if one is known.
        pub base: Option<Base>,
        /// The places where μ(C(Q_v)) rules out further twists: primes, and 0 for the real place.
        pub local_obstructions: Vec<Int>,
        /// Every class that the local conditions leave, in any order. Others of the Selmer set
        /// may be listed too.
        pub twists: Vec<Twist>,
        /// Each may rely on those before it. The key is left out if there are none.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        pub controls: Vec<Control>,
        /// They show fields irreducible. The key is left out if there are none.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        pub inert_primes: Vec<InertPrime>,
    }

    /// A field lies over an earlier one, and has only one prime over that one's (p, t − root).
    pub struct InertPrime {
        /// Indices into `fields`.
        pub field: usize,
        pub subfield: usize,
        /// The image of the subfield's t, in the field's basis.
        pub generator: Coordinates,
        pub p: u32,
        pub root: u32,
    }

    /// Smaller fields show that U generates a field's class group modulo squares, without GRH.
    pub struct Control {
        /// An index into `fields`.
        pub field: usize,
        /// W, ascending. The field's U also holds every prime over these.
        pub primes: Vec<Int>,
        pub by: Controller,
    }

    #[serde(rename_all = "kebab-case")]
    pub enum Controller {
        /// A field of half the degree, and the image of its t in the larger field's basis.
        Subfield { field: usize, generator: Vec<Rat> },
        /// The field of degree 10 of a pair of roots, if g is a quintic with the group S₅.
        Pairs(RootPair),
    }

    /// With F = 4f + h² as a binary sextic, F(ax + bz, cx + dz) = scale² · Φ(x, z).
    pub struct Model {
        /// a, b, c, d.
        pub matrix: [Int; 4],
        pub scale: Rat,
        /// The seven coefficients of Φ, which are those of g = Φ(x, 1). Either g is a monic
        /// quintic, or its leading coefficient is no square.
        pub sextic: Vec<Int>,
    }

    /// A field factor of A.
    pub struct Factor {
        /// An index into `fields`.
        pub field: usize,
        /// The image of θ, in the field's basis.
        pub omega: Vec<Rat>,
    }

    /// Φ = q·h over a field K = Q(ω), where q is a quadratic form and h = (a, b, c, d, e).
    pub struct RootPair {
        /// An index into `fields`.
        pub field: usize,
        /// ω, an algebraic integer, in the field's basis.
        pub omega: Vec<Rat>,
        /// q(x, 1), which is monic. It is linear if the pair holds the root ∞ of a quintic model.
        pub quadratic: Vec<Algebraic>,
        /// The field factors of F = K[X]/(X³ + cX² + (bd − 4ae)X + b²e + ad² − 4ace). Empty if no
        /// twist uses the pair.
        pub resolvent: Vec<ResolventFactor>,
    }

    /// A rational class 𝔡 of degree 1.
    pub struct Base {
        /// Of degree 1, or of degree 3 less the canonical class.
        pub divisor: Divisor,
        /// A combination of the generators that is 2𝔡 less the canonical class.
        pub double: Vec<i64>,
    }

    pub struct Twist {
        pub delta: Algebraic,
        /// For each factor of A, δ's class in terms of the field's units.
        pub class: Vec<UnitProduct>,
        /// Z_δ: for ξ = Σ vᵢθⁱ, the Gram matrices of the coefficients of θ², θ³, … in δξ².
        pub quadrics: Vec<Vec<Vec<Rat>>>,
        /// The same for 1 and −θ: the map to P¹ is their ratio.
        pub map: [Vec<Vec<Rat>>; 2],
        /// Points (v₀, v₁, …) of Z_δ, one over each x that occurs.
        pub points: Vec<Vec<Int>>,
        pub quotients: Vec<Quotient>,
        /// Why there is no other point. Absent if the twist is open.
        pub settlement: Option<Settlement>,
    }

    /// D: y² = δ_q·h(x, z), where δ_q is the norm of δ modulo q, and its Jacobian E, whose cubic
    /// is the resolvent of that quartic.
    pub struct Quotient {
        /// An index into `root_pairs`.
        pub root_pair: usize,
        pub group: Group,
    }

    #[serde(rename_all = "kebab-case")]
    pub enum Settlement {
        /// The sieve on E(K) leaves no coset for an unlisted point.
        Elliptic {
            /// An index into `quotients`.
            quotient: usize,
            /// For each of the twist's points over (x : z), a y with y² = δ_q·h(x, z).
            ordinates: Vec<Algebraic>,
            sieve: Vec<Step>,
        },
        /// The sieve on J(Q) leaves no coset for an unlisted point.
        Jacobian { sieve: Vec<Step> },
        /// The sieve on J(Q) leaves only small 2-adic discs, which hold no unlisted point.
        TwoAdic(Box<TwoAdic>),
    }

    /// Chabauty at 2, which needs only some of the generators of E(K).
    pub struct TwoAdic {
        /// The sieve on J(Q). It starts from the cosets of Λ′ that hold no listed point.
        pub sieve: Vec<Step>,
        pub model: DyadicModel,
        /// n.
        pub depth: u32,
        /// Combinations of the generators of J(Q) that have this depth.
        pub halves: Vec<Vec<i64>>,
        /// Combinations that vanish. With twice the `halves`, they are a basis of Λ′.
        pub relations: Vec<Vec<i64>>,
        /// Multiples on J and on E are computed modulo 2 to this power.
        pub precision: u32,
        /// The elliptic curves from which the discs choose.
        pub curves: Vec<DyadicCurve>,
        /// One for each of the twist's points.
        pub discs: Vec<Disc>,
    }

    /// Φ(ax + bz, cx + dz)/scale² is 2-integral and a square modulo 4.
    pub struct DyadicModel {
        /// a, b, c, d.
        pub matrix: [Rat; 4],
        pub scale: Rat,
    }

    /// What the discs that use one quotient share.
    pub struct DyadicCurve {
        /// An index into the twist's `quotients`.
        pub quotient: usize,
        /// Indices into the generators of E(K).
        pub generators: Vec<usize>,
        /// X, and an approximation to Y, for points of E(K ⊗ Q₂).
        pub local_points: Vec<[Algebraic; 2]>,
        /// It takes those generators and points into the formal group.
        pub multiplier: i64,
        /// Whether Sel′ is the whole Selmer space, which needs the pairing to have rank 0.
        pub whole_selmer: bool,
    }

    pub struct Disc {
        /// A combination of the generators of J(Q) that is π(P), for a point P over the disc's x.
        pub position: Vec<i64>,
        /// An index into `curves`.
        pub curve: usize,
        /// y₀, as for the sieve on E.
        pub ordinate: Algebraic,
        /// Exactly if y₀ is zero: a y₁ with y₁²·q(x, z) = δ_q.
        pub slope: Option<Algebraic>,
        pub spanning: Vec<Spanning>,
        /// With it, Sel′ is the whole Selmer space for this disc.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub restricted: Option<Restricted>,
    }

    /// The pairing restricted at 2. It shows that no point in the disc's span has these classes.
    pub struct Restricted {
        pub classes: Vec<RestrictedClass>,
        /// The quartics q₂. They need no point over 2.
        pub duals: Vec<Covering>,
        /// Ascending. They cover every place that may not be left out.
        pub primes: Vec<Int>,
    }

    pub struct RestrictedClass {
        /// q₁. Its first local point is T, which serves at every prime over 2.
        pub covering: Covering,
        /// An approximation to the Y of π(T).
        pub ordinate: Algebraic,
        /// As for the disc, with half the logarithm of π(T) added to that of the sum.
        pub entry: Spanning,
        /// For each dual, the quadratic form γ, descending in x.
        pub tangents: Vec<[Algebraic; 3]>,
    }
}
