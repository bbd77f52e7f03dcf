//! Where the PNP registry does not name the firm that uses an id. The texts of real displays that
//! bear each id tell who does.

/// Ids that the registry lacks, or gives to another firm or under a name that buyers do not know.
/// In alphabetical order.
#[rustfmt::skip]
const IN_PRACTICE: &[(&str, &str)] = &[
    ("ABO", "Acer"), ("ACI", "ASUS"),
    ("AIC", "AG Neovo"), ("AOC", "AOC"),
    ("AOP", "AOpen"), ("AUO", "AU Optronics"),
    ("AVX", "AVerMedia"), ("BBK", "BBK"),
    ("BBY", "Best Buy (Insignia)"), ("BNQ", "BenQ"),
    ("BOE", "BOE Technology"), ("CCE", "CCE"),
    ("CMN", "Chimei Innolux"), ("CMT", "Cooler Master"),
    ("CPT", "Chunghwa Picture Tubes"), ("CSO", "China Star Optoelectronics"),
    ("CTL", "CTL"), ("CTX", "CTX"),
    ("CVT", "CVTE"), ("DNS", "DNS"),
    ("DSG", "DSG Retail"), ("DVM", "RoverScan"),
    ("EDO", "EverDisplay Optronics"), ("ELE", "Element Electronics"),
    ("EMA", "eMachines"), ("ENV", "Envision Peripherals"),
    ("GAM", "Gaomon"), ("GSM", "LG Electronics"),
    ("GTW", "Gateway"), ("HAI", "Haier"),
    ("HAR", "Haier"), ("HAT", "Huion"),
    ("HIQ", "Hyundai ImageQuest"), ("HJW", "MacroSilicon"),
    ("HSG", "Hannspree"), ("HXA", "Blackmagic Design"),
    ("IBM", "IBM"), ("INS", "Best Buy (Insignia)"),
    ("JEN", "Jean"), ("KDB", "K&D Technology"),
    ("KDC", "K&D Technology"), ("KOA", "Konka"),
    ("KTC", "KTC Technology"), ("LCA", "LaCie"),
    ("LGD", "LG Display"), ("LGP", "LG Philips LCD"),
    ("LPL", "LG Philips LCD"), ("LTM", "Lontium Semiconductor"),
    ("LTN", "Lite-On"), ("MAX", "Maxdata (Belinea)"),
    ("MEC", "Medion"), ("MED", "Medion"),
    ("MSD", "MStar Semiconductor"), ("MSI", "MSI"),
    ("MST", "MStar Semiconductor"), ("NCP", "Nanjing CEC Panda"),
    ("NCS", "NEC"), ("NIX", "Nixeus"),
    ("ONN", "Walmart (onn.)"), ("PKB", "Packard Bell"),
    ("PLN", "Planar Systems"), ("PNS", "Pixio"),
    ("PRI", "Prima"), ("PTS", "Proview"),
    ("QBL", "QBell"), ("QCM", "Qualcomm"),
    ("QMX", "Gericom"), ("RJT", "Ruijiang"),
    ("RKU", "Roku"), ("RTK", "Realtek"),
    ("RUB", "Rubin"), ("SAM", "Samsung Electronics"),
    ("SCE", "Sony Computer Entertainment"), ("SDC", "Samsung Display"),
    ("SEC", "Samsung Electronics"), ("SEK", "Seiki"),
    ("SKY", "Skyworth"), ("SPV", "Sunplus"),
    ("TAR", "Targa"), ("TAT", "Tatung"),
    ("TCL", "TCL"), ("TMA", "Tianma Microelectronics"),
    ("TMX", "Tianma Microelectronics"), ("TOS", "Toshiba"),
    ("UGD", "Ugee (XP-Pen)"), ("VTK", "Viotek"),
    ("VXN", "Visionox"), ("WDT", "Westinghouse"),
    ("WEH", "Westinghouse"), ("WET", "Westinghouse"),
    ("WOR", "Wortmann (Terra)"), ("XER", "Xerox"),
    ("XMD", "Xiaomi"), ("YAK", "Yakumo"),
    ("YEY", "Yeyian"),
];

/// Ids that unbranded displays and many brands bear, and that are registered to a firm which makes none.
const BORROWED: [&str; 20] = [
    "AAA", "ACB", "ADA", "APT", "ATV", "CEN", "CNC", "FUN", "HYC", "IMP", "IPS", "LLL", "MPI",
    "MTC", "SGT", "SNC", "STA", "STD", "STK", "SYN",
];

/// The firm behind a PNP id.
pub(super) fn name(id: &str) -> Option<&'static str> {
    match IN_PRACTICE.binary_search_by_key(&id, |(known, _)| known) {
        Ok(index) => Some(IN_PRACTICE[index].1),
        Err(_) if BORROWED.contains(&id) => None,
        Err(_) => pnpid::company_from_pnp_id(id).filter(|name| !name.starts_with("DO NOT USE")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn practice_goes_before_the_registry() {
        assert!(
            IN_PRACTICE.iter().all(|(id, maker)| name(id) == Some(maker)),
            "it is out of order"
        );
        assert_eq!(["DEL", "AAA"].map(name), [Some("Dell Inc."), None]);
    }
}
