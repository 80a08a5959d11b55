#include "read/formats/json/amendments.h"

/* For the facts up to FACT_HEIGHT. */
static double *number_in(node_record *record, node_fact fact) {
  double *const numbers[] = {[FACT_X] = &record->x,
                             [FACT_Y] = &record->y,
                             [FACT_RADIUS] = &record->radius,
                             [FACT_WIDTH] = &record->width,
                             [FACT_HEIGHT] = &record->height};
  return numbers[fact];
}

static legible_status keep(amendment_list *list, amendment made) {
  RESERVE(list->items, list->capacity, list->count + 1);
  list->items[list->count++] = made;
  return LEGIBLE_OK;
}

legible_status lg_amend_last_record(const reader *r, amendment_list *list, const dialect *writer,
                                    node_record other, uint32_t parent) {
  const uint32_t record = (uint32_t)r->input->record_count - 1;
  for (node_fact fact = FACT_X; fact <= FACT_HEIGHT; fact++) {
    const double number = *number_in(&other, fact);
    /* By their bits, since NaN stands for a number that is not given. */
    if (bits_of(number) != bits_of(*number_in(last_record(r), fact)))
      TRY(keep(list, (amendment){writer, record, fact, .number = number}));
  }
  if (other.is_round != last_record(r)->is_round)
    TRY(keep(list, (amendment){writer, record, FACT_IS_ROUND, .is_round = other.is_round}));
  if (parent != NONE) TRY(keep(list, (amendment){writer, record, FACT_PARENT, .parent = parent}));
  return LEGIBLE_OK;
}

const dialect *lg_dialect_with_parents(const amendment_list *list) {
  for (size_t i = 0; i < list->count; i++)
    if (list->items[i].fact == FACT_PARENT) return list->items[i].writer;
  return NULL;
}

legible_status lg_apply_amendments(reader *r, const amendment_list *list, const dialect *writer,
                                   name_list *parents) {
  for (size_t i = 0; i < list->count; i++) {
    const amendment *a = &list->items[i];
    if (!reads_as(writer, a->writer)) continue;
    node_record *record = &r->input->records[a->record];
    if (a->fact == FACT_PARENT) {
      TRY(push_names(parents, a->record, a->parent));
      TRY(lg_add_member(r, record->id, a->parent));
    } else if (a->fact == FACT_IS_ROUND) {
      record->is_round = a->is_round;
    } else {
      *number_in(record, a->fact) = a->number;
    }
  }
  return LEGIBLE_OK;
}
