//! Finds the `.mlb` or `.cm` file that a source belongs to.

use super::stamps::Stamps;
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet, VecDeque};
use std::path::{Path, PathBuf};
use tertium_sml::Options;
use tertium_sml::editing::{is_project, members};

/// How many folders of the workspace are searched, the shallowest first.
const FOLDERS: usize = 2000;

#[derive(Default)]
struct Folder {
    projects: Vec<PathBuf>,
    folders: Vec<PathBuf>,
    stamps: Stamps,
}

struct Listing {
    members: HashSet<PathBuf>,
    is_whole: bool,
    stamps: Stamps,
}

/// What has been read is kept until it changes.
#[derive(Default)]
pub struct Projects {
    folders: HashMap<PathBuf, Folder>,
    listings: HashMap<PathBuf, Listing>,
}

impl Folder {
    fn read(path: &Path) -> Folder {
        let mut folder = Folder::default();
        folder.stamps.add(path);
        for entry in path.read_dir().into_iter().flatten().flatten() {
            let name = entry.file_name();
            if name.as_encoded_bytes().starts_with(b".") {
                continue;
            } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folder.folders.push(entry.path());
            } else if is_project(name.as_ref()) {
                folder.projects.push(tertium_core::editing::identity(&entry.path()));
            }
        }
        folder.projects.sort();
        folder.folders.sort();
        folder
    }
}

impl Listing {
    fn read(project: &Path, options: &Options) -> Listing {
        let ((members, is_whole), mut stamps) = (members(options.clone(), project), Stamps::default());
        members.iter().filter(|member| is_project(member)).for_each(|member| stamps.add(member));
        Listing { members: members.into_iter().collect(), is_whole, stamps }
    }
}

impl Projects {
    /// Drops what is out of date. `edited` is whether the unsaved text of some project has changed.
    pub fn refresh(&mut self, edited: bool) {
        self.folders.retain(|_, folder| folder.stamps.are_current());
        self.listings.retain(|_, listing| !edited && listing.stamps.are_current());
    }

    fn folder(&mut self, path: &Path) -> &Folder {
        self.folders.entry(path.into()).or_insert_with(|| Folder::read(path))
    }

    /// Looks in the folders above a file, as far as the top of its repository, and failing that in the workspace.
    pub fn owner(&mut self, file: &Path, workspace: &[PathBuf], options: &Options) -> Option<PathBuf> {
        let mut above = Vec::new();
        for folder in file.ancestors().skip(1) {
            above.extend_from_slice(&self.folder(folder).projects);
            if folder.join(".git").exists() {
                break;
            }
        }
        let open = options.unsaved.iter().flat_map(|unsaved| unsaved.0.keys());
        above.extend(open.filter(|path| is_project(path)).cloned());
        self.best(above, file, options).or_else(|| {
            let all = self.all_under(workspace);
            self.best(all, file, options)
        })
    }

    fn all_under(&mut self, workspace: &[PathBuf]) -> Vec<PathBuf> {
        let (mut pending, mut projects) = (VecDeque::from(workspace.to_vec()), Vec::new());
        for _ in 0..FOLDERS {
            let Some(path) = pending.pop_front() else { break };
            let folder = self.folder(&path);
            projects.extend_from_slice(&folder.projects);
            pending.extend(folder.folders.iter().cloned());
        }
        projects
    }

    /// One that can be read, and of those the largest, since it has the most uses of the file's names.
    fn best(&mut self, projects: Vec<PathBuf>, file: &Path, options: &Options) -> Option<PathBuf> {
        let rank = |project: PathBuf| {
            let listing = self.listings.entry(project.clone()).or_insert_with(|| Listing::read(&project, options));
            listing.members.contains(file).then_some((Reverse((listing.is_whole, listing.members.len())), project))
        };
        projects.into_iter().filter_map(rank).min_by_key(|ranked| ranked.0).map(|ranked| ranked.1)
    }
}
