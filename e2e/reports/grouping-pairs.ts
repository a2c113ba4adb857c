// Model-labelled. The names are those of the bugs in fixtures/shop/occurrences.js.

const words = (text: string) => text.trim().split(/\s+/);

/** Each is a pair of one bug: two occurrences, or one, in any two of the builds and engines. */
export const SAME = words(`
  profile team product order convert upload coupon pathProducts pathUsers status401 status500
  answer403 relayedStock refused403 draftNull draftOffline syncJson migration1 cartSignIn
  stockClass paymentClass missingTag shipAddress archive rename cartState cartWarning logMissing
  countItems noAddress labelCustomer labelTotal select notify unpack sum track settingsJson stamp
  link decode depth quota badSelector detach clone signUp review userShape putOrder postReview
  offline aborted staleChunk apiCoupon
`);

/** Two bugs that look alike. */
export const DIFFERENT = words(`
  profile/team pathProducts/pathUsers product/pathProducts status401/status500 answer403/answer502
  relayedStock/relayedCard refused403/refused503 codeFunds/codeFraud socket1006/socket4001
  draftLocked/draftNull draftLocked/draftOffline draftOffline/offline draftNull/countItems
  syncJson/syncNull syncJson/draftJson migration1/migration2 noName/noCity
  cartSignIn/wishlistSignIn gateway/offline ownFailedToFetch/offline gateway/ownFailedToFetch
  video/staleChunk staleChunk/offline aborted/offline stockClass/paymentClass
  paymentClass/refundClass missingTag/missingBrand shipAddress/shipWeight shipAddress/billTotal
  billTotal/archive rename/share cartState/menuState cartWarning/menuWarning logMissing/logSlow
  countItems/countGifts noCustomer/noAddress noCustomer/labelCustomer labelCustomer/labelTotal
  settingsJson/draftJson depth/size quota/sessionQuota badSelector/noElement signUp/moveHouse
  signUp/userShape userShape/addressShape moveHouse/addressShape putOrder/getOrder
  putOrder/putUser putOrder/putOrder403 putOrder/status500 postReview/postCart
  apiCoupon/apiAddress apiCoupon/coupon unpack/sum order/archive
`).map((pair) => pair.split('/') as [string, string]);
