//! A star's names, and finding a star by any of them.

use std::collections::HashMap;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Names {
    /// Unique in its catalog. It also keys the star's random stream.
    pub(crate) name: String,
    pub(crate) common: Option<String>,
    pub(crate) aliases: Vec<String>,
}

impl Names {
    pub(crate) fn all(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.name).chain(&self.common).chain(&self.aliases).map(String::as_str)
    }

    /// The common name if there is one.
    pub(crate) fn familiar(&self) -> &str {
        self.common.as_deref().unwrap_or(&self.name)
    }

    /// Such as "tau Cet (HIP 8102)".
    pub(crate) fn full(&self) -> String {
        match &self.common {
            Some(common) => format!("{common} ({})", self.name),
            None => self.name.clone(),
        }
    }
}

/// Finds stars whatever the case and spacing, with Greek letters spelt out or not.
pub(crate) struct NameIndex<'a> {
    by_key: HashMap<String, (usize, &'a str)>,
}

impl<'a> NameIndex<'a> {
    pub(crate) fn new(stars: impl Iterator<Item = &'a Names> + Clone) -> Self {
        let every_name = || {
            stars.clone().enumerate().flat_map(|(star, names)| names.all().map(move |n| (star, n)))
        };
        let own = stars.clone().enumerate().map(|(star, names)| (names.name.as_str(), star));
        let aliases = every_name().map(|(star, name)| (name, star));
        // A bare "61 Cyg" means the A component.
        let primaries = every_name().filter_map(|(star, n)| Some((n.strip_suffix(" A")?, star)));
        let mut by_key = HashMap::new();
        for (name, star) in own.chain(aliases).chain(primaries) {
            by_key.entry(key(name)).or_insert((star, name));
        }
        Self { by_key }
    }

    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.by_key.get(&key(name)).map(|&(star, _)| star)
    }

    /// The known name most like `name`, if any is close.
    pub(crate) fn nearest(&self, name: &str) -> Option<&'a str> {
        // No name is this long, and the comparison is slow for text that is.
        const LONGEST_BYTES: usize = 200;
        let wanted = Some(key(name)).filter(|wanted| wanted.len() <= LONGEST_BYTES)?;
        self.by_key
            .iter()
            .map(|(key, &(star, name))| (strsim::jaro_winkler(key, &wanted), star, name))
            .filter(|&(likeness, ..)| likeness > 0.85)
            .max_by(|a, b| a.0.total_cmp(&b.0).then((b.1, b.2).cmp(&(a.1, a.2))))
            .map(|(.., name)| name)
    }
}

/// Each letter, its name and SIMBAD's abbreviation; then Gliese's two prefixes.
const SPELLINGS: &str = "α alpha alf,β beta bet,γ gamma gam,δ delta del,ε epsilon eps,\
    ζ zeta zet,η eta eta,θ theta tet,ι iota iot,κ kappa kap,λ lambda lam,μ mu mu,ν nu nu,\
    ξ xi ksi,ο omicron omi,π pi pi,ρ rho rho,σ sigma sig,τ tau tau,υ upsilon ups,φ phi phi,\
    χ chi chi,ψ psi psi,ω omega ome,gl gliese gj";

fn key(name: &str) -> String {
    let lower = name.trim().to_lowercase().replace('_', " ");
    let (word, rest) = lower.split_at(lower.find(|c: char| !c.is_alphabetic()).unwrap_or(0));
    let is_catalog_prefix = matches!(word, "hip" | "hd" | "gj" | "");
    let spelling = (!is_catalog_prefix)
        .then(|| SPELLINGS.split(',').find(|forms| forms.split(' ').any(|form| form == word)))
        .flatten();
    let word = spelling.and_then(|forms| forms.rsplit(' ').next()).unwrap_or(word);
    word.chars().chain(rest.chars().filter(|c| !c.is_whitespace())).collect()
}
