//! A backtrace in the form that is quick to make and can be kept in the heap.

/// A number for each step, innermost first: the site, and then the low halves of return addresses.
pub struct Path(Vec<u32>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step {
    /// An exception was raised at the site of this number.
    Site(u32),
    /// A frame waited for a return to the address that ends so. All the code of a machine lies within 4 GiB.
    Return(u32),
    /// Calls that are not known.
    Gap,
}

const GAP: u32 = 0;

impl Path {
    /// From the low half of a site.
    pub fn starting_at(site: usize) -> Path {
        Path(vec![site as u32])
    }

    pub fn push(&mut self, return_address: u32) {
        self.0.push(return_address);
    }

    pub fn push_gap(&mut self) {
        self.0.push(GAP);
    }

    /// Adds at most so many frames, and a gap for the rest.
    pub fn extend(&mut self, mut return_addresses: impl Iterator<Item = usize>, most: usize) {
        self.0.extend(return_addresses.by_ref().take(most).map(|address| address as u32));
        self.0.extend(return_addresses.next().map(|_| GAP));
    }

    pub fn steps(&self) -> impl Iterator<Item = Step> {
        let site = self.0.first().map(|&site| Step::Site(!site));
        site.into_iter().chain(self.0.iter().skip(1).map(|&it| if it == GAP { Step::Gap } else { Step::Return(it) }))
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.iter().flat_map(|number| number.to_le_bytes()).collect()
    }

    pub fn from_bytes(bytes: &[u8]) -> Path {
        Path(bytes.as_chunks().0.iter().map(|&number| u32::from_le_bytes(number)).collect())
    }
}
