//! The number that decides how learned equations are read.

lav_core::thresholds! {
    /// Learned equations that are singular to within a neck of this share of the variety's size are
    /// taken to be singular. Only data that are exact to some eight digits pin a neck down so far.
    NEGLIGIBLE_NECK = 5e-4;
}
