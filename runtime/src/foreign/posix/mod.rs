//! The system calls beneath `Posix`, `Unix`, sockets and the network databases.

mod call;
mod constants;
mod databases;
mod descriptors;
mod file_system;
mod identity;
mod ownership;
mod processes;
mod sockets;
mod terminal;

pub fn address(name: &str) -> Option<usize> {
    let modules = [
        constants::address,
        databases::address,
        descriptors::address,
        file_system::address,
        identity::address,
        processes::address,
        sockets::address,
        terminal::address,
    ];
    modules.iter().find_map(|address| address(name))
}
