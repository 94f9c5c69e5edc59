(** * What the type of a value says about it

    This stands in for the paper's ∀§-normal derivations. However a value was typed, it could have
    been typed by introductions alone, one for each ∀ and § at the head of its type. *)

From Coq Require Import Arith Lia.
From DLAL Require Import Statement Types Stratified Weight Depths.

Definition abstraction d k G E (bang : bool) (A B : type) (t : sterm) : Prop :=
  exists body, t = SLam k bang body /\ (bang = false -> occ 0 body <= 1) /\ k <= d /\
    typed d k (bind_gamma bang A G) (bind_delta bang A E) body B.

Fixpoint canonical d k G E (t : sterm) (A : type) : Prop :=
  match A with
  | Alpha _ => False
  | A ⊸ B => abstraction d k G E false A B t
  | A ⇒ B => abstraction d k G E true A B t
  | § A => k < d /\ canonical d (S k) nothing (within d k G E) t A
  | All A => canonical d k (general G) (general E) t A
  | Bool => exists b, t = SBool b
  end.

Lemma canonical_typed d k G E t A : canonical d k G E t A -> typed d k G E t A.
Proof.
  revert k G E. induction A; simpl; intros k G E.
  - easy.
  - intros (body & -> & ? & ? & ?). now apply (D_lam _ _ _ _ false).
  - intros (body & -> & ? & ? & ?). now apply (D_lam _ _ _ _ true).
  - intros []. auto using box.
  - auto using D_general.
  - intros [b ->]. apply D_bool.
Qed.

Lemma abstraction_embed d k G E bang A B t r s G' E' :
  abstraction d k G E bang A B t -> embeds r s G E G' E' ->
  abstraction d k G' E' bang (subst_type s A) (subst_type s B) (ren r t).
Proof.
  intros (body & -> & H & ? & ?) M. exists (ren (lift r) body). repeat split; auto.
  - intros ?%H. now rewrite occ_lift.
  - eauto using typed_embed, embeds_bind.
Qed.

Lemma canonical_embed d k G E t A r s G' E' :
  canonical d k G E t A -> embeds r s G E G' E' -> canonical d k G' E' (ren r t) (subst_type s A).
Proof.
  revert k G E s G' E'. induction A; simpl; intros k G E s G' E' H M.
  - easy.
  - eauto using abstraction_embed.
  - eauto using abstraction_embed.
  - destruct H as [? H]. split; auto. eapply IHA, embeds_inside; eauto.
    intros u C Hu. apply (typed_embed _ _ _ _ _ _ _ _ _ _ Hu M).
  - eauto using embeds_general.
  - destruct H as [b ->]. now exists b.
Qed.

Lemma typed_canonical d k G E t A : typed d k G E t A -> value t -> canonical d k G E t A.
Proof.
  induction 1; intros V; try easy; simpl; eauto.
  - destruct bang; exists t; auto.
  - split; auto. rewrite <- (ren_id t (fun x => x)), <- (subst_type_id A Alpha) by easy.
    eapply canonical_embed; auto. apply embeds_ren; [easy|].
    intros u C. rewrite ren_id by easy. intros []; [left | right]; auto.
  - rewrite <- (ren_id t (fun x => x)) by easy. eapply canonical_embed; [apply (IHtyped V)|].
    apply embeds_subst; intros ? ? (C & -> & ?); now fold (instance (rename_type S C) B);
      rewrite instance_shift.
Qed.

Lemma typed_function d k G E t bang A B :
  typed d k G E t (arrow bang A B) -> value t -> abstraction d k G E bang A B t.
Proof. intros H V. destruct bang; apply (typed_canonical _ _ _ _ _ _ H V). Qed.

(** Lemma 4, first part *)
Lemma typed_boolean d k G E t n :
  typed d k G E t (paras n Bool) -> value t -> exists b, t = SBool b.
Proof.
  intros H V. apply typed_canonical in H; auto. revert k G E H.
  induction n; simpl; intros k G E H; [easy|]. eapply IHn, H.
Qed.

(** (§ e): what has type §A outside a box has type A inside it. *)
Lemma unbox d k G E t A : typed d k G E t (§ A) -> typed d (S k) nothing (within d k G E) t A.
Proof.
  intros H. assert (value t \/ ~ value t) as [V|V] by (destruct t; simpl; auto).
  - apply canonical_typed, (typed_canonical _ _ _ _ _ _ H V).
  - apply D_assumed; [now right | easy].
Qed.
